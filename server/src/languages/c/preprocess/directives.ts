// What directives do to the environment.

import { basename, dirname, isAbsolute, resolve } from 'node:path';

import { words } from '../../../base/words';
import type { Span } from '../../../graph/flow-graph';
import { STANDARD_HEADERS } from '../library/library';
import { MAX_INCLUDE_ROUNDS, MAX_PREPROCESSOR_NESTING } from '../limits';
import { ALWAYS, conjoin, excludes, implies, type Condition } from '../syntax/conditions';
import { pathTo, type Branch } from './branches';
import { isBuiltIn, isTrue } from './condition';
import type { Environment } from './environment';
import type { Expansion } from './expansion';
import type { IncludeRequest } from './include-paths';
import type { SourceFile } from './source-file';
import { meaningsAt, parseMacro, withRestored, type Macro } from './macros';
import type { Notes } from './notes';
import { changeMacro, reviveOverridden } from './overrides';
import { both, conditionWhere, undefinedUnder, whereDefined } from './presence';
import { spell, type Tokens } from './raw-token';

export interface Directive {
  readonly name: string;
  readonly operands: Tokens;
  readonly path: string;
  readonly span: Span;
}

export interface Includer {
  readonly isInItem: boolean;
  readonly isFromDocument: boolean;
}

/** Unlike a header, such a file is a piece of its includer, and uses its names. */
const CODE_FILE = /\.(c|inc|inl|def|tbl)$/i;

/** No header of the system changes which compiler reads it. */
const NAMES_OF_COMPILERS = words('__GNUC__ __clang__ _MSC_VER __STDC__ __STDC_VERSION__');

export class Directives {
  private readonly environment: Environment;

  constructor(
    private readonly expansion: Expansion,
    private readonly notes: Notes,
  ) {
    this.environment = expansion.environment;
  }

  /** Tells whether it was within the limit. */
  openGroup(directive: Directive): boolean {
    const parent = this.environment.branch.get();
    if (parent.depth >= MAX_PREPROCESSOR_NESTING) {
      this.refuse(`#if groups nest deeper than the limit of ${MAX_PREPROCESSOR_NESTING}`, directive.span);
      return false;
    }
    const { name, operands, path } = directive;
    const text = `#${name} ${spell(operands)}`;
    const group = `${this.environment.count(`${text} ${path}`)} ${text} ${path}`;
    const start = { parent, depth: parent.depth + 1, group, index: 0, text, path, isSettled: !parent.isDefault };
    this.enterBranch({ ...parent, ...start, otherwise: parent.own && ALWAYS }, directive);
    return true;
  }

  continueGroup(directive: Directive): void {
    const previous = this.environment.branch.get();
    // A branch that no configuration takes has no number, so that the others alone make up the group.
    this.enterBranch({ ...previous, index: previous.index + Number(previous.own !== undefined) }, directive);
  }

  /** Of a guard, or the branch that a header starts with: the header is inside it, or has been through it, so a reading would add nothing. */
  isRepetition(): boolean {
    const { branch, macros } = this.environment;
    const { parent, text, path, isDefault } = branch.get();
    if (isDefault || !parent) return false;
    const isTwin = (other: Branch): boolean => other.text === text && other.path === path;
    if (pathTo(parent).some(isTwin)) return true;
    // A guard that covers only a part of its header.
    const guard = /^#(?:ifndef |if ! ?defined[ (]+)(\w+)/.exec(text)?.[1];
    const changes = (guard !== undefined && macros.get(guard)?.changes) || [];
    const earlier = changes.flatMap(({ macro, branch }) =>
      macro && branch.parent && isTwin(branch) ? [branch.parent.condition] : [],
    );
    if (mayHaveRead(parent.condition, earlier)) reviveOverridden(this.environment, parent);
    return !addsToReadings(parent.condition, earlier);
  }

  define({ operands, path }: Directive): Macro | undefined {
    const macro = parseMacro(operands, false);
    if (macro) changeMacro(this.environment, macro.name, macro, path);
    return macro;
  }

  undefine({ operands, path }: Directive): void {
    if (operands.length > 0) changeMacro(this.environment, operands[0].text, undefined, path);
  }

  /** Carries out a pragma that is meant for the preprocessor, and tells whether it is one. */
  runPragma({ operands, path }: Directive): boolean {
    const { macros, savedMacros, visits } = this.environment;
    const name = operands[2]?.text.slice(1, -1) ?? '';
    switch (operands[0]?.text) {
      case 'once':
        visits.set(path, { conditions: [], byDefault: false, ...visits.get(path), hasPragmaOnce: true });
        return true;
      case 'push_macro':
        savedMacros.set(name, [...(savedMacros.get(name) ?? []), macros.get(name) ?? { active: undefined, changes: [] }]);
        return true;
      case 'pop_macro': {
        const saved = savedMacros.get(name) ?? [];
        if (saved.length > 0)
          macros.set(name, withRestored(macros.get(name), saved[saved.length - 1], this.environment.branch.get()));
        savedMacros.set(name, saved.slice(0, -1));
        this.environment.noteChange(name);
        return true;
      }
      default:
        return false;
    }
  }

  /** The header that an `#include` has to read, if any. It is `unseen` where it is neither found nor a standard one. */
  include(directive: Directive, includer: Includer): SourceFile | 'unseen' | undefined {
    const { name, operands, path } = directive;
    const branch = this.environment.branch.get();
    const request = this.requestOf(operands, path, name === 'include_next');
    // In another configuration, `#include USER_HEADER` is a hook for a file that nobody has written yet.
    if (!request && !branch.isDefault) return undefined;
    if (request && this.namesSeveralFiles(operands)) this.noteUnread(spell(operands), 'system', false);
    const file = request ? this.environment.resolve(request) : 'missing';
    if (request && STANDARD_HEADERS.has(request.name)) this.environment.standardHeaders.set(request.name, true);
    if (typeof file !== 'string') {
      if (request && file.hasIncludeNext()) this.environment.includedAs.set(file.path, nameInFolders(request, file));
      return this.readingOf(this.environment.firstSpellingOf(file), includer);
    }

    for (const macro of undefinedUnder(branch.condition))
      if (file === 'missing' || !NAMES_OF_COMPILERS.has(macro)) this.environment.noteChange(macro);
    // The rest of what a library includes is for other platforms, or is libc's.
    if (file === 'standard' || (branch.isInLibrary && !branch.isDefault)) return undefined;
    const header = request?.name ?? spell(operands);
    this.noteUnread(header, file, branch.isDefault && !branch.isInLibrary);
    if (file === 'missing') this.notes.missingHeaders.push({ name: header, span: directive.span, isDefault: branch.isDefault });
    if (CODE_FILE.test(header)) this.notes.mentionsAnything = true;
    return 'unseen';
  }

  refuse(message: string, span: Span): void {
    if (!this.notes.refusals.some((refusal) => refusal.message === message)) this.notes.refusals.push({ message, span });
  }

  /** `previous` tells what the earlier branches of the group have left. */
  private enterBranch(previous: Branch, directive: Directive): void {
    const outer = previous.parent?.condition ?? ALWAYS;
    const narrowed = (truth: boolean): Condition | undefined => {
      const condition = previous.otherwise && both(previous.otherwise, this.conditionOf(directive, truth));
      return condition && !excludes(condition, outer) ? condition : undefined;
    };
    const [taken, passed] = [narrowed(true), narrowed(false)];
    const own = passed ? taken : taken && previous.otherwise;
    const otherwise = taken ? passed : previous.otherwise;
    const isDefault = !previous.isSettled && own !== undefined && (!otherwise || this.holdsByDefault(directive));
    const condition = conjoin(outer, own ?? ALWAYS);
    this.environment.branch.set({
      ...previous,
      own,
      condition,
      otherwise,
      isDefault,
      isSettled: previous.isSettled || isDefault,
    });
  }

  private conditionOf({ name, operands }: Directive, truth: boolean): Condition | undefined {
    if (name === 'else') return truth ? ALWAYS : undefined;
    if (!name.endsWith('def')) return conditionWhere(operands, truth, this.environment);
    return whereDefined(operands[0]?.text ?? '', truth !== name.endsWith('ndef'), this.environment);
  }

  private holdsByDefault({ name, operands, path }: Directive): boolean {
    const isDefined = (macro: string): boolean => this.environment.macros.get(macro)?.active !== undefined || isBuiltIn(macro);
    if (name.endsWith('def')) return isDefined(operands[0]?.text ?? '') !== name.endsWith('ndef');
    const hasInclude = (operand: Tokens): boolean => {
      const request = this.requestOf(operand, path, false);
      const resolution = request ? this.environment.resolve(request) : 'missing';
      return resolution !== 'missing' && resolution !== 'system';
    };
    return isTrue(this.expansion.expandByDefault(operands), { isDefined, hasInclude });
  }

  /** Only the default configuration is sure to end a cycle of headers, so in the others a header gets a few rounds. */
  private readingOf(found: SourceFile, includer: Includer): SourceFile | undefined {
    const { branch, rounds } = this.environment;
    const { isDefault } = branch.get();
    const round = isDefault ? 0 : (rounds.get(found.path) ?? 0);
    if (round === MAX_INCLUDE_ROUNDS) return void this.noteUnread(basename(found.path), 'system', false);
    const file = this.pastGuard(found);
    if (!file || !this.needsReading(file, includer)) return undefined;
    if (!isDefault && pathTo(branch.get()).some(({ path }) => path === file.path)) rounds.set(file.path, round + 1);
    return file;
  }

  /** A guard is no condition only while nothing else defines its macro. Undefined where something surely has. */
  private pastGuard(file: SourceFile): SourceFile | undefined {
    const { environment } = this;
    if (!file.guard) return file;
    const history = environment.macros.get(file.guard.name);
    if (!history?.changes.some(({ macro, path }) => macro && path !== file.path))
      return environment.isGuardOfIncluder(file.guard.name, file.path) ? file.unguarded() : file;
    const meanings = environment.meaningsAt(history, environment.branch.get().condition);
    return meanings.every(({ macro }) => macro) ? undefined : file.unguarded();
  }

  private needsReading(file: SourceFile, { isInItem, isFromDocument }: Includer): boolean {
    const { path, guard } = file;
    const { visits, macros } = this.environment;
    const present = this.environment.branch.get();
    const { condition, isDefault, isInLibrary } = isInItem ? present : this.environment.branchFor(file, isFromDocument);
    const { conditions = [], byDefault = false, hasPragmaOnce = false } = visits.get(path) ?? {};
    const isGuarded = guard ? macros.get(guard.name)?.active !== undefined : hasPragmaOnce && byDefault;
    const isReadOnce = guard !== undefined || hasPragmaOnce;
    const known = this.environment.withStandIns(condition, isReadOnce && !isInLibrary ? conditions : []);
    const addsToThem =
      isInLibrary && isDefault ? !conditions.some((other) => implies(condition, other)) : addsToReadings(known, conditions);
    // Any header of a library may lead to one that has been read.
    if (isInLibrary ? !present.isInLibrary : isReadOnce && mayHaveRead(known, conditions))
      reviveOverridden(this.environment, present);
    const isGuardUndone = guard !== undefined && macros.get(guard.name)?.changes.at(-1)?.macro === undefined;
    if (isReadOnce && (isGuarded || !isDefault) && !addsToThem && !isGuardUndone) return false;
    if (isReadOnce || conditions.length === 0)
      visits.set(path, { conditions: [...conditions, condition], byDefault: byDefault || isDefault, hasPragmaOnce });
    return true;
  }

  private noteUnread(name: string, kind: 'missing' | 'system', isIncluded: boolean): void {
    const { unreadHeaders, branch } = this.environment;
    const [known, { condition }] = [unreadHeaders.get(), branch.get()];
    const isCovered = known.some(
      (other) => other.kind === kind && (other.isIncluded || !isIncluded) && implies(condition, other.condition),
    );
    if (!isCovered) unreadHeaders.set([...known, { name, kind, isIncluded, condition }]);
  }

  private namesSeveralFiles([first]: Tokens): boolean {
    const history = first.kind === 'identifier' ? this.environment.macros.get(first.text) : undefined;
    const meanings = history ? meaningsAt(history, this.environment.branch.get().condition) : [];
    return meanings.filter(({ macro }) => macro).length > 1;
  }

  private requestOf(operands: Tokens, includer: string, isNext: boolean): IncludeRequest | undefined {
    const tokens = operands[0]?.kind === 'identifier' ? this.expansion.expandFirstMeanings(operands) : operands;
    const match = /^"([^"]+)"|^<([^>]+)>/.exec(spell(tokens));
    if (!match) return undefined;
    const includerName = isNext ? this.environment.includedAs.get(includer) : undefined;
    return { includer, name: match[1] ?? match[2], isQuoted: match[1] !== undefined, isNext, includerName };
  }
}

function nameInFolders({ includer, name, isQuoted, isNext }: IncludeRequest, { path }: SourceFile): string {
  const isBeside = isQuoted && !isNext && !isAbsolute(name) && resolve(dirname(includer), name) === path;
  return isBeside ? '' : name;
}

/** Some configurations that meet the condition have been through one of the earlier readings, and some have not. */
const mayHaveRead = (condition: Condition, earlier: readonly Condition[]): boolean =>
  !earlier.some((other) => implies(condition, other)) && !earlier.every((other) => excludes(other, condition));

/**
 * Whether guarded text is worth reading under the condition: each earlier reading was for other configurations, or for
 * fewer. Where it is passed over, what it defines still counts, only not as certain.
 */
const addsToReadings = (condition: Condition, earlier: readonly Condition[]): boolean =>
  !earlier.some((other) => implies(condition, other)) &&
  (earlier.every((other) => excludes(other, condition)) || earlier.some((other) => implies(other, condition)));

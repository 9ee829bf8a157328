// What directives do to the environment, both in compiled code and in compiled-out code.

import type { Span } from '../../../graph/flow-graph';
import { MAX_PREPROCESSOR_NESTING } from '../limits';
import { encloses, exclude, pathTo, TOP, type Branch } from './branches';
import { isBuiltIn, isTrue } from './condition';
import type { Environment } from './environment';
import type { Notes } from './notes';
import type { Expansion } from './expander';
import type { IncludeRequest, SourceFile } from './headers';
import { parseMacro, withChange, withRestored, type Macro } from './macros';
import { spell, type Tokens } from './raw-token';
import { STANDARD_HEADERS } from '../library/library';

export interface Directive {
  readonly name: string;
  readonly operands: Tokens;
  readonly path: string;
  readonly span: Span;
}

/** Unlike a header, such a file is a piece of its includer, and uses its names. */
const CODE_FILE = /\.(c|inc|inl|def|tbl)$/i;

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
    const { path } = directive;
    const text = textOf(directive);
    const group = `${this.environment.count(`${text} ${path}`)} ${text} ${path}`;
    const isCompiled = parent.isCompiled && this.holds(directive);
    const isSettled = isCompiled || !parent.isCompiled;
    this.enter({ parent, depth: parent.depth + 1, group, index: 0, isElse: false, text, path, isCompiled, isSettled });
    return true;
  }

  /** Of the branch that a header starts with: it is compiled out, as the header is inside it or has been through it. */
  isRepetition(): boolean {
    const { branch, macros } = this.environment;
    const { parent, text, path, isCompiled } = branch.get();
    if (isCompiled || !parent) return false;
    const isTwin = (other: Branch): boolean => other.text === text && other.path === path;
    if (pathTo(parent).some(isTwin)) return true;
    // A guard that covers only a part of its header.
    const guard = /^#ifndef (\w+)$/.exec(text)?.[1];
    const change = guard === undefined ? undefined : macros.get(guard)?.changes.at(-1);
    return change?.macro !== undefined && isTwin(change.branch) && encloses(change.branch.parent ?? TOP, parent);
  }

  continueGroup(directive: Directive): void {
    const { parent, depth, group, index, text, path, isSettled } = this.environment.branch.get();
    const isElse = directive.name === 'else';
    const isCompiled = !isSettled && (isElse || this.holds(directive));
    const fullText = `${text} ${textOf(directive)}`;
    this.enter({
      parent,
      depth,
      group,
      index: index + 1,
      isElse,
      text: fullText,
      path,
      isCompiled,
      isSettled: isSettled || isCompiled,
    });
  }

  enter(branch: Branch): void {
    this.environment.branch.set(branch);
    this.expansion.surveyor.forget();
  }

  define({ operands }: Directive): void {
    const macro = parseMacro(operands, false);
    if (macro) this.change(macro.name, macro);
  }

  undefine({ operands }: Directive): void {
    if (operands.length > 0) this.change(operands[0].text, undefined);
  }

  /** Carries out a pragma that is meant for the preprocessor, and tells whether it is one. */
  runPragma({ operands, path }: Directive): boolean {
    const { macros, savedMacros, visits } = this.environment;
    const branch = this.environment.branch.get();
    const name = operands[2]?.text.slice(1, -1) ?? '';
    switch (operands[0]?.text) {
      case 'once':
        visits.set(path, {
          branch,
          wasCompiled: branch.isCompiled || visits.get(path)?.wasCompiled === true,
          hasPragmaOnce: true,
        });
        return true;
      case 'push_macro':
        savedMacros.set(name, [...(savedMacros.get(name) ?? []), macros.get(name) ?? { active: undefined, changes: [] }]);
        return true;
      case 'pop_macro': {
        const saved = savedMacros.get(name) ?? [];
        if (saved.length > 0) macros.set(name, withRestored(macros.get(name), saved[saved.length - 1], branch));
        savedMacros.set(name, saved.slice(0, -1));
        this.expansion.surveyor.forget();
        return true;
      }
      default:
        return false;
    }
  }

  /**
   * The header that an `#include` has to read, if any. It is not compiled where something else has defined its guard.
   * It is `unseen` where it is neither found nor a standard one.
   */
  include({ name, operands, path, span }: Directive): { file: SourceFile; isCompiled: boolean } | 'unseen' | undefined {
    const { visits, macros, undeclared, lacksHeader } = this.environment;
    const branch = this.environment.branch.get();
    const request = this.requestOf(operands, path, name === 'include_next');
    const file = request ? this.environment.resolve(request) : 'missing';
    // A compiled-out `#include USER_HEADER` is a hook for a file that nobody has written yet.
    if (file === 'missing' && (branch.isCompiled || request)) {
      this.notes.missingHeaders.push({ name: request?.name ?? spell(operands), span, isCompiled: branch.isCompiled });
      if (branch.isCompiled) undeclared.set('missing');
      lacksHeader.set(true);
    }
    if (request && STANDARD_HEADERS.has(request.name)) this.environment.standardHeaders.set(request.name, true);
    if (file === 'standard') return undefined;
    if (typeof file === 'string') {
      if (undeclared.get() === 'standard') undeclared.set('system');
      if (request && CODE_FILE.test(request.name)) this.notes.mentionsAnything = true;
      return 'unseen';
    }
    const visit = visits.get(file.path);
    const isGuarded = file.guard !== undefined && macros.get(file.guard.name)?.active !== undefined;
    const isCompiled = branch.isCompiled && !isGuarded && !(visit?.wasCompiled && visit.hasPragmaOnce);
    const isKnown = visit !== undefined && (file.guard !== undefined || visit.hasPragmaOnce) && !exclude(visit.branch, branch);
    if (!isCompiled && isKnown) return undefined;
    visits.set(file.path, {
      branch,
      wasCompiled: isCompiled || visit?.wasCompiled === true,
      hasPragmaOnce: visit?.hasPragmaOnce === true,
    });
    return { file, isCompiled };
  }

  refuse(message: string, span: Span): void {
    if (!this.notes.refusals.some((refusal) => refusal.message === message)) this.notes.refusals.push({ message, span });
  }

  private change(name: string, macro: Macro | undefined): void {
    const { macros } = this.environment;
    const branch = this.environment.branch.get();
    if (!branch.isCompiled) this.expansion.surveyor.retain(name);
    macros.set(name, withChange(macros.get(name), macro, branch));
    this.expansion.surveyor.forget();
  }

  private holds({ name, operands, path }: Directive): boolean {
    const isDefined = (macro: string): boolean => this.environment.macros.get(macro)?.active !== undefined || isBuiltIn(macro);
    if (name.endsWith('def')) return isDefined(operands[0]?.text ?? '') !== name.endsWith('ndef');
    const hasInclude = (operand: Tokens): boolean => {
      const request = this.requestOf(operand, path, false);
      const resolution = request ? this.environment.resolve(request) : 'missing';
      return resolution !== 'missing' && resolution !== 'system';
    };
    return isTrue(this.expansion.expandCondition(operands), { isDefined, hasInclude });
  }

  private requestOf(operands: Tokens, includer: string, isNext: boolean): IncludeRequest | undefined {
    const tokens = operands[0]?.kind === 'identifier' ? this.expansion.expandCondition(operands) : operands;
    const match = /^"([^"]+)"|^<([^>]+)>/.exec(spell(tokens));
    return match ? { includer, name: match[1] ?? match[2], isQuoted: match[1] !== undefined, isNext } : undefined;
  }
}

function textOf({ name, operands }: Directive): string {
  return operands.length > 0 ? `#${name} ${spell(operands)}` : `#${name}`;
}

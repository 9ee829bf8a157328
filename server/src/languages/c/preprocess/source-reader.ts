// The tokens of one chunk before expansion, with its directives carried out and its `#if` groups as choices.

import { listOf } from '../../../base/collections';
import { words } from '../../../base/words';
import type { Span } from '../../../graph/flow-graph';
import { MAX_INCLUDE_DEPTH, MAX_INCLUDES } from '../limits';
import { CLOSE, ERROR, NEXT, OPEN } from '../syntax/choices';
import { ALWAYS, type Condition } from '../syntax/conditions';
import type { Branch } from './branches';
import { Directives, type Directive } from './directives';
import type { Environment } from './environment';
import { Expansion } from './expansion';
import { guardTestedBy } from './guards';
import type { SourceFile } from './source-file';
import { Lexer, startsDirective } from './lexer';
import { parseMacro, type Macro } from './macros';
import type { Notes } from './notes';
import { BARRIER, END, madeToken, markerToken, spell, type RawToken, type Tokens } from './raw-token';

export class SourceReader {
  readonly expansion: Expansion;
  /** Where the text that has been taken ends, and how far the text has been looked at. Both are offsets in the file. */
  end: number;
  examined: number;
  /** The identifiers of the chunk's own code, and of text that no configuration compiles. */
  readonly words: RawToken[] = [];
  readonly deadWords: RawToken[] = [];
  readonly definedMacros: Macro[] = [];
  readonly directiveSpans: Span[] = [];
  /** The markers that open the groups which began before the item and end in it, outermost first. */
  readonly inheritedMarkers: RawToken[] = [];
  /** The innermost branch that holds all that has been read. */
  enclosingBranch: Branch;
  /** The column at which the present line starts. */
  indentation = 0;

  private readonly directives: Directives;
  private readonly inputs: Input[];
  private readonly pending: RawToken[] = [];
  private readonly openGroups: OpenGroup[] = [];
  /** The `#` behind the barrier that was given last. */
  private hash: RawToken | undefined = undefined;
  private isInItem = false;
  private hasStopped = false;
  private includeCount = 0;
  private nextHeader: SourceFile | undefined = undefined;

  constructor(
    path: string,
    private readonly lexer: Lexer,
    private readonly environment: Environment,
    private readonly notes: Notes,
    readonly isDocument: boolean,
  ) {
    lexer.base = this.end = this.examined = lexer.position;
    this.expansion = new Expansion(environment, () => lexer.text.slice(0, this.end).split(/\r\n?|\n/).length);
    this.directives = new Directives(this.expansion, notes);
    this.enclosingBranch = environment.branch.get();
    this.inputs = [{ lexer, path, branch: undefined, span: undefined }];
  }

  /** The item cannot end here. */
  get isInsideDirective(): boolean {
    return this.openGroups.length > 0 || this.pending.length > 0 || this.inputs.length > 1 || this.hash !== undefined;
  }

  private get input(): Input {
    return this.inputs[this.inputs.length - 1];
  }

  /** Reads a chunk that is a directive. Gives the header that has to be read next, if any. */
  readDirectiveChunk(): SourceFile | undefined {
    this.runDirectives(this.take(this.lexer.next()));
    for (const { words } of this.pending) this.notes.mention(words?.map((word) => word.text) ?? []);
    return this.nextHeader;
  }

  /** The next token of an item. `stopsBefore` is asked about each token of the file that starts a line. */
  next(stopsBefore: (token: RawToken) => boolean): RawToken {
    this.isInItem = true;
    if (this.hash) this.runDirectives(this.hash);
    for (;;) {
      if (this.pending.length > 0) return this.pending.shift() ?? END;
      if (this.hasStopped) return END;
      const token = this.input.lexer.next();
      if (token.kind === 'end' && this.inputs.length > 1) this.leaveHeader();
      else if (token.kind === 'end' || (token.column >= 0 && this.inputs.length === 1 && stopsBefore(token))) this.stop(token);
      else if (startsDirective(token)) {
        this.hash = this.take(token);
        return BARRIER;
      } else {
        if (token.kind === 'identifier' && this.inputs.length === 1) this.words.push(token);
        return this.take(token);
      }
    }
  }

  examine(offset: number): void {
    this.examined = Math.max(this.examined, offset);
  }

  private stop(token: RawToken): void {
    this.hasStopped = true;
    this.examine(token.kind === 'end' ? Infinity : this.lexer.position + 1);
    const end = this.end - this.lexer.base;
    if (this.openGroups.length > 0) this.expansion.fail('an #if group is not closed');
    while (this.openGroups.length > 0) this.closeGroup(ALWAYS, { start: end, end });
  }

  private take(token: RawToken): RawToken {
    const { span } = this.input;
    if (span) {
      token.writtenIn = 'include';
      token.start = span.start;
      token.end = span.end;
    } else {
      this.end = this.lexer.base + token.end;
      if (token.column >= 0) this.indentation = token.column;
    }
    return token;
  }

  /** Carries out a directive, and goes on until some configuration compiles the code again. */
  private runDirectives(hash: RawToken): void {
    const isOwn = this.inputs.length === 1;
    this.hash = undefined;
    let end = this.runDirective(hash);
    while (!this.environment.branch.get().own) {
      const token = this.input.lexer.next();
      if (startsDirective(token)) {
        end = this.runDirective(this.take(token));
      } else if (token.kind !== 'end') {
        if (this.take(token).kind === 'identifier') this.deadWords.push(token);
      } else if (this.inputs.length > 1) {
        this.leaveHeader();
      } else {
        this.end = this.lexer.text.length;
        end = this.end - this.lexer.base;
        this.stop(token);
        break;
      }
    }
    if (isOwn) this.directiveSpans.push({ start: hash.start, end });
  }

  /** Gives the end of the directive. */
  private runDirective(hash: RawToken): number {
    const { lexer, path, span: includedAt } = this.input;
    const afterHash = lexer.position;
    const tokens = lexer.restOfLine();
    for (const token of tokens) this.take(token);
    const span = includedAt ?? { start: hash.start, end: lexer.position - lexer.base };
    if (!includedAt) {
      this.end = Math.min(lexer.position + 1, lexer.text.length);
      this.examine(lexer.position + 1);
    }
    const name = tokens[0]?.text ?? '';
    this.dispatch({ name, operands: tokens.slice(1), path, span });
    // A header may include itself many times.
    const mayGuard = (): boolean =>
      new Lexer(lexer.text).next().end === afterHash || guardTestedBy(spell(tokens), path) !== undefined;
    if (name.startsWith('if') && this.directives.isRepetition() && mayGuard()) {
      lexer.skipBranch();
      if (!includedAt) this.end = lexer.position;
      this.examine(Infinity);
    }
    return span.end;
  }

  private dispatch(directive: Directive): void {
    const { name, operands } = directive;
    if (GROUP_STARTS.has(name)) return this.openGroup(directive);
    if (BRANCH_ENDS.has(name)) return this.leaveBranch(directive);
    if (!this.environment.branch.get().own) {
      if (name === 'define' && operands.length > 0) this.noteDeadMacro(operands);
    } else if (name === 'define') {
      const macro = this.directives.define(directive);
      if (macro) this.definedMacros.push(macro);
    } else if (name === 'undef') this.directives.undefine(directive);
    else if (name === 'pragma') this.pragma(directive);
    else if (name === 'error' && this.openGroups.length > 0)
      this.pending.push(Object.assign(madeToken('other', ERROR), directive.span));
    else if (INCLUDES.has(name)) this.include(directive);
  }

  private noteDeadMacro(operands: Tokens): void {
    const [{ deadMacros }, [{ text: name }, ...body]] = [this.environment, operands];
    deadMacros.set(name, `${deadMacros.get(name) ?? ''} ${spell(body)}`);
    // C++ may use it.
    this.definedMacros.push(...listOf(parseMacro(operands, false)));
  }

  private openGroup(directive: Directive): void {
    const isSeenByItem = this.isInItem && this.environment.branch.get().own !== undefined;
    if (!this.directives.openGroup(directive) || !isSeenByItem) return;
    this.openGroups.push({ hasAlternative: false, inherited: undefined });
    this.startAlternative(this.environment.branch.get().own, directive.span);
  }

  private leaveBranch(directive: Directive): void {
    const branch = this.environment.branch.get();
    // The `#endif` of an include guard, and any stray one, has no group in its file.
    if (!branch.parent || branch.path !== directive.path || branch === this.input.branch) return;
    const isSeenByItem = this.isInItem && branch.parent.own !== undefined;
    if (isSeenByItem && this.openGroups.length === 0) {
      this.inheritedMarkers.unshift(markerToken(OPEN, branch.own));
      this.openGroups.push({ hasAlternative: true, inherited: branch });
      this.enclosingBranch = branch.parent;
    }
    if (directive.name === 'endif') {
      this.environment.branch.set(branch.parent);
      if (isSeenByItem) this.closeGroup(branch.otherwise, directive.span);
    } else {
      this.directives.continueGroup(directive);
      if (isSeenByItem) this.startAlternative(this.environment.branch.get().own, directive.span);
    }
  }

  private startAlternative(condition: Condition | undefined, span: Span): void {
    const group = this.openGroups[this.openGroups.length - 1];
    if (!condition) return;
    this.pending.push(Object.assign(markerToken(group.hasAlternative ? NEXT : OPEN, condition), span));
    group.hasAlternative = true;
  }

  /** The branches that ended before the item began add nothing to it, and so are like a missing `#else`. */
  private closeGroup(otherwise: Condition | undefined, span: Span): void {
    const { hasAlternative, inherited } = this.openGroups[this.openGroups.length - 1];
    if (inherited && inherited.index > 0)
      this.startAlternative(new Map([[`before ${inherited.index} of ${inherited.group}`, true]]), span);
    this.startAlternative(hasAlternative ? otherwise : ALWAYS, span);
    this.openGroups.pop();
    this.pending.push(Object.assign(markerToken(CLOSE), span));
  }

  private pragma(directive: Directive): void {
    if (this.directives.runPragma(directive)) return;
    const pragma = Object.assign(this.expansion.pragma(directive.operands), directive.span);
    pragma.writtenIn = this.inputs.length > 1 ? 'include' : 'source';
    this.pending.push(pragma);
  }

  private include(directive: Directive): void {
    const file =
      this.includeCount < MAX_INCLUDES
        ? this.directives.include(directive, { isInItem: this.isInItem, isFromDocument: this.isDocument })
        : undefined;
    if (!file) return;
    if (!this.isInItem) {
      if (file !== 'unseen') this.nextHeader = file;
      return;
    }
    if (file === 'unseen') {
      this.notes.mentionsAnything = true;
      return this.expansion.fail(`it includes ${spell(directive.operands)}, which was not found`);
    }
    const refusal = includeRefusal(this.inputs.length, ++this.includeCount);
    if (refusal !== undefined) {
      this.includeCount = MAX_INCLUDES;
      return this.directives.refuse(refusal, directive.span);
    }
    this.inputs.push({ lexer: file.open(), path: file.path, branch: this.environment.branch.get(), span: directive.span });
  }

  /** Closes the groups that the header has left open. */
  private leaveHeader(): void {
    const { branch, span = { start: 0, end: 0 } } = this.input;
    for (let open = this.environment.branch.get(); branch && open.depth > branch.depth; open = this.environment.branch.get()) {
      this.leaveBranch({ name: 'endif', operands: [], path: open.path, span });
    }
    this.inputs.pop();
  }
}

/** Why one more header may not be read, if it may not. */
export function includeRefusal(depth: number, count: number): string | undefined {
  if (depth > MAX_INCLUDE_DEPTH) return `#include nests deeper than the limit of ${MAX_INCLUDE_DEPTH}`;
  return count >= MAX_INCLUDES ? `headers are included more often than the limit of ${MAX_INCLUDES}` : undefined;
}

const GROUP_STARTS = words('if ifdef ifndef');
const BRANCH_ENDS = words('elif elifdef elifndef else endif');
const INCLUDES = words('include include_next import');

interface Input {
  readonly lexer: Lexer;
  readonly path: string;
  /** The branch and the span of the `#include`. Absent for the chunk's own file. */
  readonly branch: Branch | undefined;
  readonly span: Span | undefined;
}

interface OpenGroup {
  hasAlternative: boolean;
  /** The branch in which the item began, if that is one of this group. */
  readonly inherited: Branch | undefined;
}

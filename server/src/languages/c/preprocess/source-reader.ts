// The tokens of one chunk before expansion, with its directives carried out and its compiled-out code set aside.

import type { Span } from '../../../graph/flow-graph';
import { MAX_INCLUDE_DEPTH, MAX_INCLUDES } from '../limits';
import type { Branch } from './branches';
import { noteCompiledOut, type CompiledOut } from '../unparsed/compiled-out';
import { Directives, type Directive } from './directives';
import type { Environment } from './environment';
import type { Notes } from './notes';
import { Expansion } from './expander';
import type { SourceFile } from './headers';
import { wordsInString } from '../syntax/keywords';
import { Lexer, startsDirective } from './lexer';
import { OtherText } from '../unparsed/other-text';
import { append, END, markerToken, spell, type Marker, type RawToken } from './raw-token';

export class SourceReader {
  readonly expansion: Expansion;
  /** Where the text that has been taken ends, and how far the text has been looked at. Both are offsets in the file. */
  end: number;
  examined: number;
  /** The identifiers of the chunk's own text. */
  readonly words: RawToken[] = [];
  readonly directiveSpans: Span[] = [];
  /** The outermost group that began before the item and ends in it. */
  inheritedGroup: Marker | undefined = undefined;
  /** The innermost branch that holds all that has been read. */
  enclosingBranch: Branch;
  /** The column at which the present line starts. */
  indentation = 0;

  private readonly directives: Directives;
  private readonly inputs: Input[];
  private readonly pending: RawToken[] = [];
  private readonly openGroups: Marker[] = [];
  /** Of the compiled-out branch that is being read: the headers that it includes, and the words of its pragmas. */
  private readonly compiledOutHeaders = new Map<SourceFile, CompiledOut>();
  private readonly compiledOutPragmas = new Set<string>();
  private isInItem = false;
  private hasStopped = false;
  private includeCount = 0;
  private nextHeader: SourceFile | undefined = undefined;

  constructor(
    path: string,
    private readonly lexer: Lexer,
    private readonly environment: Environment,
    private readonly notes: Notes,
  ) {
    lexer.base = this.end = this.examined = lexer.position;
    this.expansion = new Expansion(environment, () => lexer.text.slice(0, this.end).split(/\r\n?|\n/).length);
    this.directives = new Directives(this.expansion, notes);
    this.enclosingBranch = environment.branch.get();
    this.inputs = [{ lexer, path, branch: undefined, span: undefined, compiledOut: [] }];
  }

  /** The item cannot end here. */
  get isInsideDirective(): boolean {
    return this.openGroups.length > 0 || this.pending.length > 0 || this.inputs.length > 1;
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
    for (;;) {
      if (this.pending.length > 0) return this.pending.shift() ?? END;
      if (this.hasStopped) return END;
      const token = this.input.lexer.next();
      if (token.kind === 'end' && this.inputs.length > 1) this.leaveHeader();
      else if (token.kind === 'end' || (token.column >= 0 && this.inputs.length === 1 && stopsBefore(token))) this.stop(token);
      else if (startsDirective(token)) this.runDirectives(this.take(token));
      else return this.take(token);
    }
  }

  examine(offset: number): void {
    this.examined = Math.max(this.examined, offset);
  }

  private stop(token: RawToken): void {
    this.hasStopped = true;
    this.examine(token.kind === 'end' ? Infinity : this.lexer.position + 1);
    while (this.openGroups.length > 0) this.closeGroup(this.end - this.lexer.base);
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
      if (token.kind === 'identifier') this.words.push(token);
    }
    return token;
  }

  /** Carries out a directive, and goes on until code is compiled again. */
  private runDirectives(hash: RawToken): void {
    const isOwn = this.inputs.length === 1;
    let end = this.runDirective(hash);
    while (!this.environment.branch.get().isCompiled) {
      const token = this.input.lexer.next();
      if (startsDirective(token)) {
        end = this.runDirective(this.take(token));
      } else if (token.kind !== 'end') {
        this.input.compiledOut.push(this.take(token));
      } else if (this.inputs.length > 1) {
        this.leaveHeader();
      } else {
        this.flushCompiledOut();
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
    // A second reading would add nothing, and a header may include itself many times.
    if (name.startsWith('if') && this.directives.isRepetition() && new Lexer(lexer.text).next().end === afterHash)
      lexer.skipBranch();
    return span.end;
  }

  private dispatch(directive: Directive): void {
    switch (directive.name) {
      case 'if':
      case 'ifdef':
      case 'ifndef':
        return this.openGroup(directive);
      case 'elif':
      case 'elifdef':
      case 'elifndef':
      case 'else':
      case 'endif':
        return this.leaveBranch(directive);
      case 'include':
      case 'include_next':
      case 'import':
        return this.include(directive);
      case 'define':
        return this.directives.define(directive);
      case 'undef':
        return this.directives.undefine(directive);
      case 'pragma':
        return this.pragma(directive);
    }
  }

  private openGroup(directive: Directive): void {
    const isSeenByItem = this.isInItem && this.environment.branch.get().isCompiled;
    if (!this.directives.openGroup(directive) || !isSeenByItem) return;
    const marker = groupMarker(directive.span.start);
    this.openGroups.push(marker);
    this.pending.push(markerToken('open', marker));
  }

  private leaveBranch(directive: Directive): void {
    const branch = this.environment.branch.get();
    // The `#endif` of an include guard, and any stray one, has no group in its file.
    if (!branch.parent || branch.path !== directive.path || branch === this.input.branch) return;
    const isOutermost = branch.parent.isCompiled;
    if (isOutermost && this.isInItem && this.openGroups.length === 0) {
      this.inheritedGroup = groupMarker(0);
      this.openGroups.push(this.inheritedGroup);
      this.enclosingBranch = branch.parent;
    }
    if (isOutermost && !branch.isCompiled) this.flushCompiledOut();
    if (directive.name !== 'endif') return this.directives.continueGroup(directive);
    this.directives.enter(branch.parent);
    if (isOutermost) this.closeGroup(directive.span.end);
  }

  private closeGroup(end: number): void {
    const marker = this.openGroups.pop();
    if (!marker) return;
    marker.span.end = end;
    this.pending.push(markerToken('close', marker));
  }

  private pragma(directive: Directive): void {
    const { operands, span } = directive;
    if (this.directives.runPragma(directive)) return;
    if (!this.environment.branch.get().isCompiled) {
      this.environment.notePragma(operands);
      for (const word of ['_Pragma', ...wordsInString(spell(operands))]) this.compiledOutPragmas.add(word);
      return;
    }
    const tokens = this.expansion.pragma(operands);
    for (const token of tokens) {
      if (!token.marker) token.writtenIn = this.inputs.length > 1 ? 'include' : 'source';
      Object.assign(token.marker?.span ?? token, span);
    }
    append(this.pending, tokens);
  }

  private include(directive: Directive): void {
    if (this.includeCount >= MAX_INCLUDES) return;
    const header = this.directives.include(directive);
    if (header === 'unseen') return this.isInItem ? this.markUnseen(directive.span) : undefined;
    if (!header || (!header.isCompiled && this.compiledOutHeaders.has(header.file))) return;
    const { file, isCompiled } = header;
    if (isCompiled && !this.isInItem) {
      this.nextHeader = file;
      return;
    }
    const refusal = includeRefusal(this.inputs.length, ++this.includeCount);
    if (refusal !== undefined) {
      this.includeCount = MAX_INCLUDES;
      return this.directives.refuse(refusal, directive.span);
    }
    const branch = this.environment.branch.get();
    // In an item, a header's tokens are one run with those round its `#include`.
    const compiledOut = this.isInItem ? this.inputs[0].compiledOut : [];
    if (!isCompiled) this.compiledOutHeaders.set(file, { tokens: compiledOut, header: file.path });
    this.inputs.push({ lexer: file.open(), path: file.path, branch, span: directive.span, compiledOut });
    // A header whose guard was defined elsewhere is like one in an `#if` that does not hold.
    if (!isCompiled && branch.isCompiled) this.openGroup({ ...directive, name: 'if', operands: [], path: '' });
  }

  /** Inside an item, a file that cannot be read may hold any code. */
  private markUnseen({ start, end }: Span): void {
    const marker = groupMarker(start);
    marker.span.end = end;
    marker.other.giveUp();
    if (this.environment.branch.get().isCompiled) this.pending.push(markerToken('open', marker), markerToken('close', marker));
    else this.openGroups.at(-1)?.other.giveUp();
  }

  /** Closes the groups that the header has left open. */
  private leaveHeader(): void {
    const { branch, span = { start: 0, end: 0 } } = this.input;
    for (let open = this.environment.branch.get(); branch && open.depth > branch.depth; open = this.environment.branch.get()) {
      this.leaveBranch({ name: 'endif', operands: [], path: open.path, span });
    }
    this.inputs.pop();
  }

  /** Accounts for the compiled-out branch that ends here. */
  private flushCompiledOut(): void {
    const { surveyor } = this.expansion;
    const own = { tokens: this.input.compiledOut.splice(0), header: this.inputs.length > 1 ? this.input.path : undefined };
    const group = this.openGroups.at(-1);
    if (group) {
      group.other.addAlternative(surveyor.ofTokens(own.tokens));
      for (const word of this.compiledOutPragmas) group.other.names.add(word);
    } else {
      for (const code of [...this.compiledOutHeaders.values(), own])
        noteCompiledOut(code, this.environment, surveyor, this.notes);
      this.notes.mention(this.compiledOutPragmas);
    }
    this.compiledOutHeaders.clear();
    this.compiledOutPragmas.clear();
    surveyor.release();
  }
}

/** Why one more header may not be read, if it may not. */
export function includeRefusal(depth: number, count: number): string | undefined {
  if (depth > MAX_INCLUDE_DEPTH) return `#include nests deeper than the limit of ${MAX_INCLUDE_DEPTH}`;
  return count >= MAX_INCLUDES ? `headers are included more often than the limit of ${MAX_INCLUDES}` : undefined;
}

interface Input {
  readonly lexer: Lexer;
  readonly path: string;
  /** The branch and the span of the `#include`. Absent for the chunk's own file. */
  readonly branch: Branch | undefined;
  readonly span: Span | undefined;
  readonly compiledOut: RawToken[];
}

function groupMarker(start: number): Marker {
  return { kind: 'conditional', other: new OtherText(), span: { start, end: start } };
}

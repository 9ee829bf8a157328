// Reads one top-level item: expands its tokens until a declaration ends.

import { words } from '../../../base/words';
import type { Span } from '../../../graph/flow-graph';
import type { Item, UnusedWord } from '../syntax/ast';
import { ERROR, opensChoice } from '../syntax/choices';
import { ALWAYS, conjoin, excludes, type Condition } from '../syntax/conditions';
import { isName, wordsInString } from '../syntax/keywords';
import type { Token } from '../syntax/tokens';
import { Boundaries } from './boundaries';
import type { Environment } from './environment';
import { Expander } from './expander';
import type { Problem } from './expansion';
import { detached, Lexer } from './lexer';
import { nested } from './nesting';
import type { Notes } from './notes';
import type { RawToken } from './raw-token';
import { findSurplusBrace, startsFunction } from './recovery';
import { skimBody } from './skimming';
import type { SourceReader } from './source-reader';

/** An item that is ready to be parsed. */
export interface ExpandedItem extends Pick<Item, 'text' | 'tokens' | 'directives' | 'unusedWords'> {
  /** That of the `#if` branches round it. */
  readonly condition: Condition;
  /** Names that some configuration may use although no token shows it. A `*` stands for any text. */
  readonly hiddenNames: readonly string[];
  /** Why its tokens cannot be trusted. */
  readonly problem: Problem | undefined;
}

export class ItemReader {
  private readonly expander: Expander;
  private readonly tokens: RawToken[] = [];
  /** In order. Each holds the tokens up to the next. */
  private readonly stretches: Stretch[] = [{ first: 0, invocation: undefined }];
  /** Where the item ends is decided for one configuration, whose tokens these are. */
  private readonly path = new Path();
  private readonly boundaries = new Boundaries(this.path.tokens);
  private readonly start: number;
  private readonly column: number;
  private wasIndented = false;
  /** The item goes on to this offset, whatever its braces say. */
  private forcedEnd = 0;

  constructor(
    private readonly reader: SourceReader,
    private readonly lexer: Lexer,
    private readonly environment: Environment,
    private readonly notes: Notes,
  ) {
    const stopsBefore = (token: RawToken): boolean => this.stopsBefore(token);
    this.expander = new Expander(reader.expansion, () => reader.next(stopsBefore));
    this.start = lexer.position;
    this.column = Math.max(0, lexer.column);
  }

  read(): ExpandedItem {
    const { tokens, stretches } = this;
    for (let taken = 0; this.expander.step(tokens);) {
      const { invocation } = this.expander;
      if (taken < tokens.length && stretches[stretches.length - 1].invocation !== invocation)
        stretches.push({ first: taken, invocation });
      while (taken < tokens.length) this.path.accept(tokens[taken++]);
      this.boundaries.advance();
      if (this.boundaries.isAtStartOfBody) this.skim();
      if (this.isAtEnd()) break;
    }
    // What follows a name or a number decides where that ends.
    if (!';})\r\n'.includes(this.lexer.text[this.reader.end - 1])) this.peekAt(this.reader.end);
    return this.finish();
  }

  /** Passes over a body in a header, up to its closing brace. */
  private skim(): void {
    const { reader, expander, lexer } = this;
    if (reader.isDocument || reader.isInsideDirective || !expander.isIdle || this.tokens.at(-1)?.writtenIn !== 'source') return;
    const { answer, examined } = skimBody(lexer.text, lexer.position, this.environment);
    reader.examine(examined);
    if (!answer) return;
    this.notes.mention(answer.names);
    for (const member of answer.members) this.notes.mentionMember(member, false);
    for (const member of answer.assigned) this.notes.mentionMember(member, true);
    lexer.moveTo(answer.end);
  }

  private isAtEnd(): boolean {
    const { boundaries, reader } = this;
    if (!boundaries.isBetweenPieces || boundaries.pieces.length === 0) return false;
    if (!this.expander.isIdle || reader.isInsideDirective || reader.end < this.forcedEnd) return false;
    if (boundaries.pieces[boundaries.pieces.length - 1].body < 0 || reader.indentation <= this.column) return true;
    const { answer, examined } = findSurplusBrace(this.lexer.text, reader.end, this.column);
    reader.examine(examined);
    if (answer === undefined) return true;
    reader.expansion.fail('there is a closing brace too many');
    this.forcedEnd = answer;
    return false;
  }

  /** Whether the item ends before this token, which starts a line, although no declaration has ended. */
  private stopsBefore(token: RawToken): boolean {
    if (token.start === 0) return false;
    if (token.text === '#') return !this.expander.isSeekingArguments && !this.reader.isInsideDirective && this.standsAlone();
    if (token.column > this.column) this.wasIndented = true;
    if (token.column > this.column || token.kind !== 'identifier' || !this.boundaries.isNested) return false;
    const previous = this.path.tokens[this.path.tokens.length - 1];
    const followsLastBrace = this.wasIndented && previous.text === '}' && previous.column === this.column;
    if (followsLastBrace && !this.reader.isInsideDirective && FILE_SCOPE_STARTS.has(token.text)) return true;
    const { answer, examined } = startsFunction(this.lexer.text, this.start + token.start);
    this.reader.examine(examined);
    // A macro such as `END_TEST` may close the braces that are still open.
    const meanings = answer ? (this.environment.macros.get(token.text)?.changes ?? []) : [];
    return (
      answer && !this.reader.isInsideDirective && !meanings.some(({ macro }) => macro?.body.some(({ text }) => text === '}'))
    );
  }

  /** Before a directive: all so far is a macro that gave nothing, or one that is not known and needs no `;`. */
  private standsAlone(): boolean {
    const { tokens } = this.path;
    if (tokens.length === 0) return true;
    const isInvocation = tokens[1]?.text === '(' && tokens[tokens.length - 1].text === ')' && !this.boundaries.isNested;
    if (!isName(tokens[0]) || (tokens.length > 1 && !isInvocation)) return false;
    const directive = this.peekAt(this.lexer.position).text;
    return directive === 'include' || directive === 'define';
  }

  private peekAt(offset: number): RawToken {
    const token = new Lexer(this.lexer.text, offset).next();
    this.reader.examine(token.kind === 'end' ? Infinity : token.end + 1);
    return token;
  }

  private finish(): ExpandedItem {
    const { reader } = this;
    const written = this.finishTokens();
    const tokens = reader.expansion.problem ? written : nested(written);
    if (!tokens) reader.expansion.fail('its brackets do not match across its #if branches');
    const error = tokens?.findIndex(({ text }) => text === ERROR) ?? -1;
    if (tokens && error >= 0) reader.expansion.fail(reasonForError(tokens, error));
    const { problem } = reader.expansion;
    // Not every macro has been expanded, so the tokens do not show all that it may use.
    if (problem) this.notes.mention(this.environment.namesThrough(reader.words));
    return {
      text: detached(this.lexer.text.slice(this.start, reader.end)),
      tokens: tokens ?? written,
      directives: reader.directiveSpans,
      unusedWords: this.unusedWords(written),
      hiddenNames: this.hiddenNames(written),
      condition: reader.enclosingBranch.condition,
      problem,
    };
  }

  private finishTokens(): Token[] {
    const { tokens, stretches } = this;
    const finished = this.reader.inheritedMarkers.map((marker) => finishToken(marker, undefined));
    stretches.forEach(({ first, invocation }, position) => {
      const after = stretches.at(position + 1)?.first ?? tokens.length;
      // Half of an expansion is the macros' own parentheses, which are all alike.
      let opening: Token | undefined;
      let closing: Token | undefined;
      for (let index = first; index < after; index++) {
        const token = tokens[index];
        const shared = invocation && token.writtenIn === 'macro' ? token.text : '';
        if (shared === '(') finished.push((opening ??= finishToken(token, invocation)));
        else if (shared === ')') finished.push((closing ??= finishToken(token, invocation)));
        else finished.push(finishToken(token, invocation));
      }
    });
    return finished;
  }

  private hiddenNames(tokens: readonly Token[]): string[] {
    const { namePatterns } = this.reader.expansion;
    const pasted = namePatterns.size > 0 ? tokens.flatMap(({ text }) => namePatterns.get(text) ?? []) : [];
    const excluded = tokens.filter(({ fallback }) => fallback === 'excluded');
    if (excluded.length === 0) return pasted;
    return [
      ...pasted,
      ...[...this.environment.namesThrough(excluded)].filter((name) => !excluded.some(({ text }) => text === name)),
    ];
  }

  private unusedWords(tokens: readonly Token[]): readonly UnusedWord[] {
    const { reader, environment } = this;
    if (!reader.isDocument || (!this.expander.hasExpanded && reader.deadWords.length === 0)) return NO_WORDS;
    const isGiven = new Uint8Array(reader.end - this.start);
    for (const { invocation, origin, kind, start } of tokens) {
      if (invocation) isGiven[invocation.start] = 1;
      if (origin !== 'macro' && kind === 'identifier') isGiven[start] = 1;
    }
    const unused: UnusedWord[] = [];
    const add = (names: Iterable<string>, { start }: RawToken, isDead: boolean): void => {
      for (const text of names) unused.push({ text, start, isDead });
    };
    for (const word of reader.deadWords) {
      add(environment.namesThrough([word]), word, true);
      add(wordsInString(environment.deadMacros.get(word.text) ?? ''), word, true);
    }
    for (const word of reader.words) {
      const isExpanded = reader.expansion.expanded.has(word.text);
      if (isExpanded) add(wordsInString(environment.deadMacros.get(word.text) ?? ''), word, true);
      else if (!isGiven[word.start]) add(environment.namesThrough([word]), word, false);
    }
    return unused;
  }
}

/** Follows one configuration through choices: of each it takes the first alternative that goes with those it has taken. */
class Path {
  readonly tokens: RawToken[] = [];
  private condition = ALWAYS;
  /** For each open choice: whether the path is in its present alternative, is yet to take one, or is past it. */
  private readonly choices: ('inside' | 'before' | 'past')[] = [];

  accept(token: RawToken): void {
    const { choices } = this;
    const isInside = choices.length === 0 || choices[choices.length - 1] === 'inside';
    if (token.kind !== 'marker') return void (isInside && this.tokens.push(token));
    // A choice that began before the item is not in the list, and the item began in its alternative.
    const state = opensChoice(token) ? (isInside ? 'before' : 'past') : (choices.pop() ?? 'past');
    if (!token.condition) return;
    const isTaken = state === 'before' && !excludes(token.condition, this.condition);
    if (isTaken) this.condition = conjoin(this.condition, token.condition);
    choices.push(isTaken ? 'inside' : state === 'before' ? 'before' : 'past');
  }
}

/** Tokens that come out of one invocation, or out of none. */
interface Stretch {
  readonly first: number;
  readonly invocation: Span | undefined;
}

const NO_WORDS: readonly UnusedWord[] = [];
const FILE_SCOPE_STARTS = words('static typedef extern');

const reasonForError = (tokens: readonly Token[], error: number): string =>
  tokens[error].invocation
    ? `the macro ${tokens[error + 1].text} has the wrong number of arguments`
    : 'every branch has an #error';

function finishToken(token: RawToken, invocation: Span | undefined): Token {
  const { start, end } = token.writtenIn === 'macro' && invocation ? invocation : token;
  const origin = token.writtenIn !== 'source' ? 'macro' : invocation ? 'argument' : 'source';
  const words = token.words && finishWords(token.words, invocation, { start, end });
  const { text, condition, fallback } = token;
  // Barriers and the end have been taken out.
  return { kind: token.kind as Token['kind'], text, start, end, origin, invocation, words, condition, fallback };
}

const finishWords = (words: readonly RawToken[], invocation: Span | undefined, pragma: Span): Token[] =>
  words.map((word) => finishToken(word, word.writtenIn === 'source' ? invocation : pragma));

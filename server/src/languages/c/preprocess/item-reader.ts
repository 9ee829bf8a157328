// Reads one top-level item: expands its tokens until a declaration ends, and finds its variations.

import type { Span } from '../../../graph/flow-graph';
import type { Item } from '../syntax/ast';
import type { Token, Variation } from '../syntax/tokens';
import { Boundaries, type Piece } from './boundaries';
import { pathTo, type Branch } from './branches';
import { mayBeAddressOperator } from '../unparsed/captures';
import type { Environment } from './environment';
import type { Notes } from './notes';
import { Expander, type Problem } from './expander';
import { isName } from '../syntax/keywords';
import { words } from '../../../base/words';
import { detached, Lexer } from './lexer';
import { looser, OtherText } from '../unparsed/other-text';
import { spanOf, type Marker, type RawKind, type RawToken } from './raw-token';
import { findSurplusBrace, startsFunction } from './recovery';
import { matchBrackets, shapeOf } from './shape';
import type { SourceReader } from './source-reader';

/** An item that is ready to be parsed. */
export interface ExpandedItem extends Omit<Item, 'definitions' | 'mayTestFloatingFlags'> {
  readonly pieces: readonly Piece[];
  /** See `matchBrackets`. */
  readonly partners: readonly number[];
  /** One for each variation. */
  readonly otherTexts: readonly OtherText[];
  readonly branch: Branch;
  /** Why its tokens cannot be trusted. */
  readonly problem: Problem | undefined;
}

export class ItemReader {
  private readonly expander: Expander;
  private readonly tokens: RawToken[] = [];
  /** In order. Each holds the tokens up to the next. */
  private readonly stretches: Stretch[] = [{ first: 0, invocation: undefined }];
  private readonly boundaries = new Boundaries(this.tokens);
  private readonly opened = new Map<Marker, number>();
  private readonly marked: Marked[] = [];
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
    const output: RawToken[] = [];
    for (let taken = 0; this.expander.step(output);) {
      const { invocation } = this.expander;
      if (taken < output.length && this.stretches.at(-1)?.invocation !== invocation)
        this.stretches.push({ first: this.tokens.length, invocation });
      for (; taken < output.length; taken++) {
        const token = output[taken];
        if (token.marker) this.acceptMarker(token.kind, token.marker);
        else this.tokens.push(token);
      }
      this.boundaries.advance();
      if (this.isAtEnd()) break;
    }
    // What follows a name or a number decides where that ends.
    if (!';})\r\n'.includes(this.lexer.text[this.reader.end - 1])) this.peekAt(this.reader.end);
    return this.finish();
  }

  private acceptMarker(kind: RawKind, marker: Marker): void {
    if (kind === 'open') {
      this.opened.set(marker, this.tokens.length);
    } else {
      const span = marker.kind === 'macro' ? (this.expander.invocation ?? marker.span) : marker.span;
      this.marked.push({ marker, span, first: this.opened.get(marker) ?? 0, after: this.tokens.length });
    }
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
    const previous = this.tokens[this.tokens.length - 1];
    const followsLastBrace = this.wasIndented && previous.text === '}' && previous.column === this.column;
    if (followsLastBrace && FILE_SCOPE_STARTS.has(token.text)) return true;
    const { answer, examined } = startsFunction(this.lexer.text, this.start + token.start);
    this.reader.examine(examined);
    // A macro such as `END_TEST` may close the braces that are still open.
    return answer && this.reader.expansion.surveyor.allMeanings(token.text)?.text.shape !== 'unstructured';
  }

  /** Before a directive: all so far is a macro that gave nothing, or one that is not known and needs no `;`. */
  private standsAlone(): boolean {
    const { tokens } = this;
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
    const tokens = this.finishTokens();
    const partners = matchBrackets(tokens);
    this.takePrefixes();
    const marked = this.marked.reverse().sort((left, right) => left.first - right.first || right.after - left.after);
    const otherTexts = marked.map(({ marker, first }) => otherTextAt(marker.other, tokens, partners, first));
    const variations = marked.map(({ marker, span, first, after }, index): Variation => {
      const { names, captured, namesAnything, hasEffects, shape } = otherTexts[index];
      const loosest = looser(shape, shapeOf(tokens, partners, first, after));
      return { kind: marker.kind, span: spanOf(span), first, after, names, captured, namesAnything, hasEffects, shape: loosest };
    });
    const { problem, surveyor } = reader.expansion;
    // Not every macro has been expanded, so the tokens do not show all that it may use.
    if (problem) for (const word of reader.words) this.notes.mention(surveyor.allMeanings(word.text)?.text.names ?? []);
    if (tokens.length === 0) this.leavePrefixes(otherTexts);
    return {
      text: detached(this.lexer.text.slice(this.start, reader.end)),
      tokens,
      variations,
      directives: reader.directiveSpans,
      droppedNames: this.droppedNames(tokens),
      conditions: pathTo(reader.enclosingBranch).map((branch) => branch.text),
      undeclared: this.environment.undeclared.get(),
      pieces: this.boundaries.finish(),
      partners,
      otherTexts,
      branch: reader.enclosingBranch,
      problem,
    };
  }

  private finishTokens(): Token[] {
    const { tokens, stretches } = this;
    const finished = new Array<Token>(tokens.length);
    stretches.forEach(({ first, invocation }, position) => {
      const after = stretches.at(position + 1)?.first ?? tokens.length;
      for (let index = first; index < after; index++) finished[index] = finishToken(tokens[index], invocation);
    });
    return finished;
  }

  /** Compiled-out code that broke off before the item belongs to it, unless the item lies wholly in another branch of that group. */
  private takePrefixes(): void {
    const prefixes = this.environment.prefixes.get();
    if (prefixes.length === 0) return;
    const openGroups = pathTo(this.reader.enclosingBranch).map((branch) => branch.group);
    const kept = prefixes.filter(({ group }) => group !== undefined && openGroups.includes(group));
    if (kept.length === prefixes.length) return;
    this.environment.prefixes.set(kept);
    let marker = this.reader.inheritedGroup;
    if (!marker) {
      marker = { kind: 'conditional', other: new OtherText(), span: { start: 0, end: 0 } };
      this.marked.push({ marker, span: marker.span, first: 0, after: 0 });
    }
    for (const prefix of prefixes) if (!kept.includes(prefix)) marker.other.addAlternative(prefix.text);
  }

  private leavePrefixes(otherTexts: readonly OtherText[]): void {
    const prefixes = otherTexts.filter((text) => text.isOpenEnded).map((text) => ({ text, group: undefined }));
    if (prefixes.length > 0) this.environment.prefixes.set([...this.environment.prefixes.get(), ...prefixes]);
  }

  private droppedNames(tokens: readonly Token[]): ReadonlySet<string> {
    if (!this.expander.hasExpanded && this.reader.directiveSpans.length === 0) return NO_NAMES;
    const isGiven = new Uint8Array(this.reader.end - this.start);
    for (let index = 0; index < tokens.length; index++) {
      const { invocation, origin, kind, start } = tokens[index];
      if (invocation) isGiven[invocation.start] = 1;
      if (origin !== 'macro' && kind === 'identifier') isGiven[start] = 1;
    }
    return new Set(this.reader.words.filter((word) => !isGiven[word.start]).map((word) => word.text));
  }
}

/** Tokens that come out of one invocation, or out of none. */
interface Stretch {
  readonly first: number;
  readonly invocation: Span | undefined;
}

interface Marked {
  readonly marker: Marker;
  readonly span: Span;
  readonly first: number;
  readonly after: number;
}

const NO_NAMES: ReadonlySet<string> = new Set();
const FILE_SCOPE_STARTS = words('static typedef extern');

function finishToken(token: RawToken, invocation: Span | undefined): Token {
  const { start, end } = token.writtenIn === 'macro' && invocation ? invocation : token;
  const origin = token.writtenIn !== 'source' ? 'macro' : invocation ? 'argument' : 'source';
  const words = token.words && finishWords(token.words, invocation, { start, end });
  // Markers and the end have been taken out.
  return { kind: token.kind as Token['kind'], text: token.text, start, end, origin, invocation, words };
}

const finishWords = (words: readonly RawToken[], invocation: Span | undefined, pragma: Span): Token[] =>
  words.map((word) => finishToken(word, word.writtenIn === 'source' ? invocation : pragma));

/** The other text, with what its place adds: a `&` before it, or that it makes the code after it parallel. */
function otherTextAt(other: OtherText, tokens: readonly Token[], partners: readonly number[], first: number): OtherText {
  let before = first - 1;
  while (before >= 0 && tokens[before].text === '(') before--;
  const isAddressed = before >= 0 && tokens[before].text === '&' && mayBeAddressOperator(tokens, partners, before);
  const isOpenMp = other.names.has('_Pragma') && other.names.has('omp');
  if (!isAddressed && !isOpenMp) return other;
  const placed = new OtherText().addAlternative(other);
  if (isAddressed) placed.capture(other.names);
  if (isOpenMp) placed.giveUp();
  return placed;
}

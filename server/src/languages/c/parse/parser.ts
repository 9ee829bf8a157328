// The state that the parts of the recursive-descent parser share: a position in one item's tokens, and the scopes there.

import { replaceRange } from '../../../base/collections';
import { MAX_SYNTAX_NESTING, MAX_VARIANTS } from '../limits';
import type { ExpandedItem } from '../preprocess/item-reader';
import type { Notes } from '../preprocess/notes';
import { distancesToPartners } from '../syntax/brackets';
import { CLOSE, endsAlternative, hoist, isMarker, joinChoice, NEXT, OPEN, rangesOfChoice } from '../syntax/choices';
import { ALWAYS, conjoin, type Condition } from '../syntax/conditions';
import { KEYWORDS } from '../syntax/keywords';
import type { WrittenName, WrittenRecord } from '../syntax/ast';
import { markersRound, namesMember } from '../syntax/queries';
import type { Token } from '../syntax/tokens';
import type { FileScope } from './file-scope';
import { Scopes, type ScopesState } from './scopes';

/** Thrown to give up on a definition. It is no `Error`, since it is expected and needs no stack trace. */
export class ParseFailure {
  constructor(
    readonly reason: string,
    readonly at: number,
    readonly pastLimit: boolean,
    /** The choice at fault has to be widened over the construct round it, and not over what follows it. */
    readonly needsParent = false,
  ) {}
}

export const TOO_DEEP = `its syntax nests deeper than the limit of ${MAX_SYNTAX_NESTING}`;

/** The text that the parser sees for any pragma. */
export const PRAGMA = '#pragma';

/** Enough to parse again from a token. */
export interface ParserState {
  readonly index: number;
  readonly depth: number;
  readonly variants: number;
  readonly scopes: ScopesState;
}

/** The choices that hoisting makes may have this many times an item's tokens, and this many more. That bounds its time too. */
const MAX_GROWTH = 8;
const FREE_TOKENS = 20_000;

export class Parser {
  /** Hoisting changes those from the present construct on. */
  tokens: readonly Token[];
  readonly scopes: Scopes;
  readonly hasChoices: boolean;
  index = 0;
  /** That of the token at `index`. It is empty at the end. */
  text = '';
  depth = 0;
  /** The name of the K&R definition that is being parsed, or -1. */
  oldStyleName = -1;
  /** Where the assignment expression that was begun last starts. */
  expressionStart = -1;
  readonly records: WrittenRecord[] = [];
  /** The members of the records that are being parsed. */
  readonly writtenMembers: WrittenName[] = [];
  private readonly distances: number[];
  /** The markers that open the choices which hoisting has made. */
  private readonly hoisted = new Set<Token>();
  private hoistedTokens = 0;
  /** Into how many variants hoisting has multiplied the present token. */
  private variants = 1;

  /** For a header, or an item that cannot be trusted, only the declarations are parsed. */
  constructor(
    readonly item: ExpandedItem,
    file: FileScope,
    readonly notes: Notes,
    readonly isHeader: boolean,
    readonly skipsCode: boolean,
  ) {
    this.tokens = item.tokens;
    this.distances = distancesToPartners(item.tokens);
    this.hasChoices = item.tokens.some(isMarker);
    this.scopes = new Scopes(file, item.condition, isHeader);
    this.moveTo(0);
  }

  get isAtEndOfAlternative(): boolean {
    return this.text === NEXT || this.text === CLOSE;
  }

  textAt(index: number): string {
    if (index >= this.tokens.length) return '';
    const token = this.tokens[index];
    return token.kind === 'pragma' ? PRAGMA : token.text;
  }

  kindAt(index: number): Token['kind'] | undefined {
    return index < this.tokens.length ? this.tokens[index].kind : undefined;
  }

  /** What the configurations have at the index. The empty text stands for the end of the alternative or the item. */
  textsAt(index: number): Set<string> {
    const texts = new Set<string>();
    let next = index;
    for (; this.textAt(next) === OPEN; next = this.afterGroup(next)) {
      for (const { first } of rangesOfChoice(this.tokens, next)) for (const text of this.textsAt(first)) texts.add(text);
      if (!texts.delete('')) return texts;
    }
    return texts.add(endsAlternative(this.tokens[next]) ? '' : this.textAt(next));
  }

  /** Parses each alternative of the choice that opens here, under its condition. */
  eachAlternative<Result>(parse: () => Result): Result[] {
    const { scopes, variants } = this;
    const outer = scopes.condition;
    if (this.hoisted.has(this.tokens[this.index])) this.variants *= 2;
    const results: Result[] = [];
    const conditions: Condition[] = [];
    this.descend();
    while (this.text !== CLOSE) {
      scopes.assume(conjoin(outer, this.tokens[this.advance()].condition ?? ALWAYS));
      conditions.push(scopes.condition);
      results.push(parse());
      if (!this.isAtEndOfAlternative) this.failExpecting('the end of a branch');
    }
    this.advance();
    this.depth--;
    this.variants = variants;
    scopes.leaveChoice(outer, conditions);
    return results;
  }

  /** Widens the choice at `open` from the present token up to `after`, and tells whether that is within the limits. */
  hoist(open: number, after: number): boolean {
    const { tokens, index: first, distances } = this;
    if (this.variants >= MAX_VARIANTS || this.hoistedTokens > MAX_GROWTH * this.item.tokens.length + FREE_TOKENS) return false;
    const choice = joinChoice(hoist(tokens.slice(first, after), open - first), markersRound(tokens[first], tokens[after - 1]));
    this.hoisted.add(choice[0]);
    this.hoistedTokens += choice.length;
    for (let index = 0; index < first; index++) {
      if (index + distances[index] >= after) distances[index] += choice.length - (after - first);
      else if (index + distances[index] < first) index += distances[index];
    }
    // A long function may need thousands of these, so only the first makes a copy.
    this.tokens = replaceRange(tokens === this.item.tokens ? [...tokens] : (tokens as Token[]), first, after, choice);
    replaceRange(distances, first, after, distancesToPartners(choice));
    this.moveTo(first);
    return true;
  }

  save(): ParserState {
    return { index: this.index, depth: this.depth, variants: this.variants, scopes: this.scopes.save() };
  }

  restore({ index, depth, variants, scopes }: ParserState): void {
    [this.depth, this.variants] = [depth, variants];
    this.scopes.restore(scopes);
    this.moveTo(index);
  }

  /** An identifier that is no keyword. */
  isName(index: number): boolean {
    return this.kindAt(index) === 'identifier' && !KEYWORDS.has(this.tokens[index].text);
  }

  /** A name that neither the project nor the table of standard types knows. */
  isUndeclared(index: number): boolean {
    return this.isName(index) && !this.scopes.lookup(this.tokens[index].text) && !this.scopes.typeNamed(this.tokens[index].text);
  }

  isTypedefName(index: number): boolean {
    return this.isName(index) && this.scopes.typeNamed(this.tokens[index].text) !== undefined;
  }

  /** The index after the brackets or the choice that open at `open`, or that of the end where they are not closed. */
  afterGroup(open: number): number {
    return this.isClosed(open) ? open + this.distances[open] + 1 : this.tokens.length;
  }

  isClosed(open: number): boolean {
    return this.distances[open] > 0;
  }

  /** The index after the token, or after the brackets or the choice that it opens. */
  afterTree(index: number): number {
    return index + 1 + (this.distances[index] ?? 0);
  }

  /** Passes a token, and gives its index. */
  advance(): number {
    this.text = this.textAt(++this.index);
    return this.index - 1;
  }

  moveTo(index: number): void {
    this.index = index;
    this.text = this.textAt(index);
  }

  /** Whether the present token has the text. Unlike a comparison, this does not make the compiler narrow `text`. */
  at(text: string): boolean {
    return this.text === text;
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.failExpecting(`'${text}'`);
  }

  expectName(): string {
    if (!this.isName(this.index)) this.failExpecting('a name');
    return this.tokens[this.advance()].text;
  }

  skipGroup(): void {
    if (this.text !== '(' && this.text !== '[' && this.text !== '{') this.failExpecting("'('");
    if (!this.isClosed(this.index)) this.fail(`a '${this.text}' is not closed`);
    this.moveTo(this.afterGroup(this.index));
  }

  skipPragmas(): void {
    while (this.text === PRAGMA) this.advance();
  }

  /** Notes that code which is not parsed uses the names among these tokens. */
  mention(first: number, after: number): void {
    for (let index = first; index < after; index++) {
      const { kind, text, words } = this.tokens[index];
      if (kind === 'identifier' && !namesMember(this.tokens, index)) this.notes.mentions.add(text);
      else if (kind === 'identifier') this.notes.mentionMember(text, this.textAt(index + 1) === '=');
      if (words) this.notes.mention(words.map((word) => word.text));
    }
  }

  /** Goes one level deeper. The caller decrements `depth` again. */
  descend(): void {
    if (++this.depth > MAX_SYNTAX_NESTING) throw new ParseFailure(TOO_DEEP, this.index, true);
  }

  failExpecting(expected: string): never {
    const found = this.text.length > 30 ? `${this.text.slice(0, 30)}…` : this.text;
    return this.fail(
      `${expected} is expected ${found === '' ? 'at its end' : this.kindAt(this.index) === 'marker' ? 'in some configuration' : `before '${found}'`}`,
    );
  }

  fail(reason: string): never {
    throw new ParseFailure(reason, this.index, false);
  }
}

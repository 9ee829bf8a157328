// The state that the parts of the recursive-descent parser share: a position in one item's tokens, and the scopes there.

import { MAX_SYNTAX_NESTING } from '../limits';
import type { Notes } from '../preprocess/notes';
import type { ExpandedItem } from '../preprocess/item-reader';
import { KEYWORDS } from '../syntax/keywords';
import type { Token } from '../syntax/tokens';
import type { FileScope } from './file-scope';
import { Scopes } from './scopes';
import { Variations } from '../unparsed/declaration-variations';

/** Thrown to give up on a definition. It is no `Error`, since it is expected and needs no stack trace. */
export class ParseFailure {
  constructor(
    readonly reason: string,
    readonly at: number,
    readonly pastLimit: boolean,
  ) {}
}

export const TOO_DEEP = `its syntax nests deeper than the limit of ${MAX_SYNTAX_NESTING}`;

/** The text that the parser sees for any pragma. */
export const PRAGMA = '#pragma';

export class Parser {
  readonly tokens: readonly Token[];
  readonly scopes: Scopes;
  readonly variations: Variations;
  index = 0;
  /** That of the token at `index`. It is empty at `limit`. */
  text = '';
  limit = 0;
  depth = 0;
  /** The name of the K&R definition that is being parsed, or -1. */
  oldStyleName = -1;

  /** For a header, or an item that cannot be trusted, only the declarations are parsed. */
  constructor(
    readonly item: ExpandedItem,
    file: FileScope,
    readonly notes: Notes,
    readonly isHeader: boolean,
    readonly skipsCode: boolean,
  ) {
    this.tokens = item.tokens;
    this.scopes = new Scopes(file, item.branch);
    this.variations = new Variations(item, this.scopes);
  }

  textAt(index: number): string {
    if (index >= this.limit) return '';
    const token = this.tokens[index];
    return token.kind === 'pragma' ? PRAGMA : token.text;
  }

  kindAt(index: number): Token['kind'] | undefined {
    return index < this.limit ? this.tokens[index].kind : undefined;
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

  /** The index after the brackets that open at `open`, or `limit` where they are not closed. */
  afterGroup(open: number): number {
    const close = open < this.limit ? this.item.partners[open] : -1;
    return close > open && close < this.limit ? close + 1 : this.limit;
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
    if (this.item.partners[this.index] < 0) this.fail(`a '${this.text}' is not closed`);
    this.moveTo(this.afterGroup(this.index));
  }

  skipPragmas(): void {
    while (this.text === PRAGMA) this.advance();
  }

  /** Notes that code which is not parsed uses the names among these tokens. */
  mention(first: number, after: number): void {
    for (let index = first; index < after; index++) {
      const { kind, text, words } = this.tokens[index];
      const previous = index > 0 ? this.tokens[index - 1].text : '';
      if (kind === 'identifier' && previous !== '->' && previous !== '.') this.notes.mentions.add(text);
      if (words) this.notes.mention(words.map((word) => word.text));
    }
  }

  /** Goes one level deeper. The caller decrements `depth` again. */
  descend(): void {
    if (++this.depth > MAX_SYNTAX_NESTING) throw new ParseFailure(TOO_DEEP, this.index, true);
  }

  failExpecting(expected: string): never {
    const found = this.text.length > 30 ? `${this.text.slice(0, 30)}…` : this.text;
    return this.fail(`${expected} is expected ${found === '' ? 'at its end' : `before '${found}'`}`);
  }

  fail(reason: string): never {
    throw new ParseFailure(reason, this.index, false);
  }
}

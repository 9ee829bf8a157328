import { END, RawToken, type RawKind } from './raw-token';

/** Cuts text into preprocessing tokens. Any text gives tokens: what is not C becomes `other`. */
export class Lexer {
  position = 0;
  /** Spans count from here. */
  base = 0;
  /** Where the line starts if it has had no token yet, and otherwise -1. */
  private lineStart = 0;
  private followsSpace = false;
  private scannedKind: RawKind = 'other';

  constructor(
    readonly text: string,
    start = 0,
  ) {
    this.moveTo(start === 0 && codeAt(text, 0) === BYTE_ORDER_MARK ? 1 : start);
  }

  /** The column of the next token where it is the first of its line, and otherwise -1. Call `skipSpace` first. */
  get column(): number {
    return this.lineStart < 0 ? -1 : this.position - this.lineStart;
  }

  private get isAtEndOfLine(): boolean {
    return this.position >= this.text.length || isNewline(this.text.charCodeAt(this.position));
  }

  moveTo(position: number): void {
    const previous = position === 0 ? LINE_FEED : this.text.charCodeAt(position - 1);
    this.position = position;
    this.lineStart = isNewline(previous) || (position === 1 && previous === BYTE_ORDER_MARK) ? position : -1;
    this.followsSpace = false;
  }

  next(): RawToken {
    this.skipSpace(true);
    return this.position < this.text.length ? this.readToken() : END;
  }

  /** The tokens up to the end of the line, which is not passed, or the first of them. */
  restOfLine(most = Infinity): RawToken[] {
    const tokens: RawToken[] = [];
    for (;;) {
      this.skipSpace(false);
      if (this.isAtEndOfLine || tokens.length === most) return tokens;
      tokens.push(this.readToken());
    }
  }

  /** Goes to the end of the line before the `#elif`, `#else` or `#endif` that ends the present branch. */
  skipBranch(): void {
    for (let depth = 0; ;) {
      const { position } = this;
      const token = this.next();
      if (token.kind === 'end') return;
      this.skipSpace(false);
      const name = startsDirective(token) && !this.isAtEndOfLine ? this.readToken().text : '';
      this.skipRestOfLine();
      if (depth === 0 && (name === 'endif' || name.startsWith('el'))) return this.moveTo(position);
      depth += Number(name.startsWith('if')) - Number(name === 'endif');
    }
  }

  /** Skips white space, comments and line continuations. */
  skipSpace(acrossLines: boolean): void {
    const { text } = this;
    let position = this.position;
    while (position < text.length) {
      const code = text.charCodeAt(position);
      let after = position;
      if (code === SPACE || code === TAB || code === FORM_FEED || code === VERTICAL_TAB || code === NO_BREAK_SPACE) after++;
      else if (isNewline(code) && acrossLines) this.lineStart = ++after;
      else if (code === SLASH) after = afterComment(text, position);
      else if (code === BACKSLASH) after = afterContinuations(text, position);
      if (after === position) break;
      if (code !== BACKSLASH) this.followsSpace = true;
      position = after;
    }
    this.position = position;
  }

  private skipRestOfLine(): void {
    for (this.skipSpace(false); !this.isAtEndOfLine; this.skipSpace(false)) {
      const end = this.scan(this.text, this.position);
      if (codeAt(this.text, end) === BACKSLASH) this.readToken();
      else this.position = end;
    }
  }

  private readToken(): RawToken {
    const { text, position: start } = this;
    let end = this.scan(text, start);
    let spelling = text.slice(start, end);
    if (codeAt(text, end) === BACKSLASH && afterContinuations(text, end) > end) {
      const joined = joinLines(text, start);
      spelling = joined.text.slice(0, this.scan(joined.text, 0));
      end = joined.offsets[spelling.length - 1] + 1;
    } else if (this.scannedKind === 'string' || this.scannedKind === 'character') {
      spelling = spelling.replace(CONTINUATIONS, '');
    }
    if (this.scannedKind === 'punctuator' && spelling.length > 1) spelling = LONG_PUNCTUATORS.get(spelling) ?? spelling;
    const token = new RawToken(this.scannedKind, detached(spelling), start - this.base, end - this.base);
    token.column = this.column;
    token.followsSpace = this.followsSpace;
    this.position = end;
    this.lineStart = -1;
    this.followsSpace = false;
    return token;
  }

  /** Gives the end of the token at `start`, and leaves its kind in `scannedKind`. */
  private scan(text: string, start: number): number {
    const code = text.charCodeAt(start);
    if (isDigit(code) || (code === DOT && isDigit(codeAt(text, start + 1)))) {
      this.scannedKind = 'number';
      return afterNumber(text, start);
    }
    const end = afterIdentifier(text, start);
    const next = codeAt(text, end);
    if ((next === QUOTE || next === APOSTROPHE) && LITERAL_PREFIXES.has(text.slice(start, end)))
      return this.scanQuoted(text, end);
    if (end > start) {
      this.scannedKind = 'identifier';
      return end;
    }
    this.scannedKind = code < 128 && IS_PUNCTUATOR[code] ? 'punctuator' : 'other';
    const second = codeAt(text, start + 1);
    if (second >= 128 || !CONTINUES_PUNCTUATOR[second]) return start + 1;
    for (let length = 4; length > 1; length--) {
      if (start + length <= text.length && LONG_PUNCTUATORS.has(text.slice(start, start + length))) return start + length;
    }
    return start + 1;
  }

  /** A literal that is not closed takes the rest of its line, as in GCC. */
  private scanQuoted(text: string, start: number): number {
    const quote = text.charCodeAt(start);
    let position = afterContinuations(text, start + 1);
    let isEscaped = false;
    while (position < text.length && !isNewline(text.charCodeAt(position))) {
      const code = text.charCodeAt(position);
      if (code === quote && !isEscaped) {
        this.scannedKind = quote === QUOTE ? 'string' : 'character';
        return position + 1;
      }
      isEscaped = code === BACKSLASH && !isEscaped;
      position = afterContinuations(text, position + 1);
    }
    this.scannedKind = 'other';
    return position;
  }
}

/** The tokens of a text that stands in no file, such as the result of a paste. */
export function tokensOf(text: string): RawToken[] {
  const tokens = new Lexer(text).restOfLine();
  for (const token of tokens) token.writtenIn = 'macro';
  return tokens;
}

export const startsDirective = (token: RawToken): boolean => token.column >= 0 && token.text === '#';

/** V8 keeps a whole text alive for any long slice of it. This copy lets old versions of a document go. */
export function detached(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}

const TAB = 9;
const LINE_FEED = 10;
const VERTICAL_TAB = 11;
const FORM_FEED = 12;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const STAR = 42;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const BACKSLASH = 92;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;

const CONTINUATIONS = /\\[ \t]*(?:\r\n?|\n)/g;
const UNTIL_BACKSLASH = /[^\\\r\n]*/y;
const COMMENT_END = /\*(?:\\[ \t]*(?:\r\n?|\n))*\//g;
const LITERAL_PREFIXES = new Set(['', 'L', 'u', 'U', 'u8']);
const IS_PUNCTUATOR = asciiTable(/[-[\](){}.&*+~!/%<>^|?:;=,#]/);
const CONTINUES_PUNCTUATOR = asciiTable(/[-.&+%<>|:=#]/);
const IS_WORD = asciiTable(/[\w$]/);

/** Each with its usual spelling, which differs for the digraphs. */
const LONG_PUNCTUATORS: ReadonlyMap<string, string> = new Map([
  ...'-> ++ -- << >> <= >= == != && || ... *= /= %= += -= <<= >>= &= ^= |= ##'.split(' ').map((text) => [text, text] as const),
  ['<:', '['],
  [':>', ']'],
  ['<%', '{'],
  ['%>', '}'],
  ['%:', '#'],
  ['%:%:', '##'],
]);

function asciiTable(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
}

function codeAt(text: string, position: number): number {
  return position < text.length ? text.charCodeAt(position) : 0;
}

function isNewline(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isWordCharacter(code: number): boolean {
  return code < 128 ? IS_WORD[code] === 1 : code !== NO_BREAK_SPACE;
}

function afterIdentifier(text: string, start: number): number {
  for (let position = start; position < text.length; position++) {
    const code = text.charCodeAt(position);
    const isUniversalName = code === BACKSLASH && (text[position + 1] === 'u' || text[position + 1] === 'U');
    if (!isWordCharacter(code) && !isUniversalName) return position;
  }
  return text.length;
}

function afterNumber(text: string, start: number): number {
  for (let position = start + 1; ; position++) {
    const code = codeAt(text, position);
    if (isWordCharacter(code) || code === DOT) continue;
    const isExponentSign = (code === PLUS || code === MINUS) && 'eEpP'.includes(text[position - 1]);
    const isSeparator = code === APOSTROPHE && isWordCharacter(codeAt(text, position + 1));
    if (!isExponentSign && !isSeparator) return position;
  }
}

function afterContinuations(text: string, start: number): number {
  let position = start;
  while (codeAt(text, position) === BACKSLASH) {
    let end = position + 1;
    while (codeAt(text, end) === SPACE || codeAt(text, end) === TAB) end++;
    if (!isNewline(codeAt(text, end))) break;
    position = text.charCodeAt(end) === CARRIAGE_RETURN && codeAt(text, end + 1) === LINE_FEED ? end + 2 : end + 1;
  }
  return position;
}

/** Gives `start` where the slash there starts no comment. */
function afterComment(text: string, start: number): number {
  let position = afterContinuations(text, start + 1);
  const second = codeAt(text, position);
  if (second === STAR) {
    COMMENT_END.lastIndex = position + 1;
    return COMMENT_END.test(text) ? COMMENT_END.lastIndex : text.length;
  }
  if (second !== SLASH) return start;
  for (;;) {
    UNTIL_BACKSLASH.lastIndex = position;
    UNTIL_BACKSLASH.test(text);
    position = UNTIL_BACKSLASH.lastIndex;
    if (codeAt(text, position) !== BACKSLASH) return position;
    position = Math.max(position + 1, afterContinuations(text, position));
  }
}

/** Enough of the text at `start` to hold one token, without line continuations, and the offset of each character. */
function joinLines(text: string, start: number): { text: string; offsets: number[] } {
  const offsets: number[] = [];
  let joined = '';
  let isQuoted = false;
  for (let position = start; position < text.length; position = afterContinuations(text, position + 1)) {
    const code = text.charCodeAt(position);
    if (isNewline(code) || (!isQuoted && (code === SPACE || code === TAB))) break;
    isQuoted ||= code === QUOTE || code === APOSTROPHE;
    joined += text[position];
    offsets.push(position);
    if (!isQuoted && ';,()'.includes(text[position])) break;
  }
  return { text: joined, offsets };
}

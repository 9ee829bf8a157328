// The values of integer and character constants, for the preprocessor and the parser alike.

export interface IntegerConstant {
  readonly value: bigint;
  readonly isDecimal: boolean;
  readonly isUnsigned: boolean;
  /** How many `l`s its suffix has. */
  readonly longs: number;
}

export function parseInteger(text: string): IntegerConstant | undefined {
  const match = INTEGER.exec(text.includes("'") ? text.replaceAll("'", '') : text);
  if (!match) return undefined;
  const [, digits, suffix] = match;
  const isUnsigned = /u/i.test(suffix);
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  return { value, isDecimal: digits[0] !== '0', isUnsigned, longs: suffix.length - Number(isUnsigned) };
}

/** Of a character constant that holds one ASCII character. Others differ between targets. */
export function characterValue(text: string): bigint | undefined {
  const body = text.slice(text.indexOf("'") + 1, -1);
  let code: number | undefined;
  if (body.length === 1) code = body.charCodeAt(0);
  else if (/^\\[0-7]{1,3}$/.test(body)) code = parseInt(body.slice(1), 8);
  else if (/^\\x[\da-f]+$/i.test(body)) code = parseInt(body.slice(2), 16);
  else code = ESCAPES.get(body);
  return code !== undefined && code < 128 ? BigInt(code) : undefined;
}

/** A binary operator on unbounded integers. Gives nothing where C leaves the result undefined for every type. */
export function computeBinary(operator: string, left: bigint, right: bigint): bigint | boolean | undefined {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return right === 0n ? undefined : left / right;
    case '%':
      return right === 0n ? undefined : left % right;
    case '<<':
      return right < 0n || right > 63n ? undefined : left << right;
    case '>>':
      return right < 0n || right > 63n ? undefined : left >> right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    case '<':
      return left < right;
    case '>':
      return left > right;
    case '<=':
      return left <= right;
    case '>=':
      return left >= right;
    case '==':
      return left === right;
    case '!=':
      return left !== right;
    case '&&':
      return left !== 0n && right !== 0n;
    case '||':
      return left !== 0n || right !== 0n;
    default:
      return undefined;
  }
}

const INTEGER = /^(0x[\da-f]{1,64}|0b[01]{1,256}|0[0-7]{0,64}|[1-9]\d{0,64})(u?l{0,2}|l{1,2}u)$/i;

const ESCAPES = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, '"': 34, "'": 39, '?': 63, '\\': 92 }).map(
    ([letter, code]) => [`\\${letter}`, code],
  ),
);

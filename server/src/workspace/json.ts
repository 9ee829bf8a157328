import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';

/** Takes comments and trailing commas. A text without a value gives undefined. Throws with the line of the first error. */
export function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length === 0) return value;
  const line = text.slice(0, errors[0].offset).split(/\r\n?|\n/).length;
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  throw new Error(`it is not valid JSON (${cause.toLowerCase()} on line ${line})`);
}

import { heapLimit, MAX_TOKENS } from '../base/heap';

/** A rough lexer that serves every language, for estimating the number of tokens. */
const COMMENT_OR_TOKEN = /(\/\/.*|\/\*[^]*?(?:\*\/|$))|"[^"\r\n]*"?|\w+|\S/g;

/** Throws where texts that are analysed together are too long. `subject` names them in the message. */
export function refuseIfTooLongForHeap(texts: readonly string[], subject = 'it'): void {
  if (texts.reduce((length, text) => length + text.length, 0) <= MAX_TOKENS) return;
  let tokens = 0;
  for (const text of texts) {
    for (const [, comment] of text.matchAll(COMMENT_OR_TOKEN)) {
      if (comment === undefined && ++tokens > MAX_TOKENS) {
        throw new Error(`${subject} is longer than ${heapLimit(MAX_TOKENS, 'tokens')}`);
      }
    }
  }
}

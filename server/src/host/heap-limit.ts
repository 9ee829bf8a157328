import { getHeapStatistics } from 'node:v8';

/** A full heap would end the process, and with it the work on every other file. Dense code fills it at about twice this. */
export const MAX_TOKENS_PER_HEAP_MEGABYTE = 600;

/** Near enough to every language for an estimate. */
const COMMENT_OR_TOKEN = /(\/\/.*|\/\*[^]*?(?:\*\/|$))|"[^"\r\n]*"?|\w+|\S/g;

/** Throws where texts that are analysed together are too long. `subject` names them in the message. */
export function refuseIfTooLongForHeap(texts: readonly string[], subject = 'it'): void {
  const megabytes = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20);
  const limit = megabytes * MAX_TOKENS_PER_HEAP_MEGABYTE;
  if (texts.reduce((length, text) => length + text.length, 0) <= limit) return;
  let tokens = 0;
  for (const text of texts) {
    for (const [, comment] of text.matchAll(COMMENT_OR_TOKEN)) {
      if (comment === undefined && ++tokens > limit) {
        throw new Error(`${subject} is longer than the limit of ${limit} tokens for a heap of ${megabytes} MB`);
      }
    }
  }
}

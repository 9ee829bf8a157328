// A fix in a generated file is lost with the next build, and belongs in the generator's input.

import { memoize } from '../../base/memo';
import type { Span } from '../../graph/flow-graph';
import type { Source } from '../language';
import { commentSpansIn } from './syntax/comments';

/** Bison, flex, re2c and their like point back at their input. */
const LINE_DIRECTIVE = /^[ \t]*#[ \t]*line[ \t]+\d+[ \t]+"/m;
const NOTICE = /\bdo not edit\b|@generated\b|\b(?:automatically |auto-?)generated\b|\bgenerated automatically\b/i;
const HEAD_LENGTH = 4000;

export const isGenerated = memoize(({ text }: Source) => {
  const isNotice = ({ start, end }: Span): boolean => NOTICE.test(text.slice(start, end));
  // The comments before the first line of code.
  const comments = commentSpansIn(text.slice(0, HEAD_LENGTH));
  const firstCode = comments.findIndex(({ start }, index) => /\S/.test(text.slice(comments[index - 1]?.end ?? 0, start)));
  return comments.slice(0, firstCode < 0 ? undefined : firstCode).some(isNotice) || LINE_DIRECTIVE.test(text);
});

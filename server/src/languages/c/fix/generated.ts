// A fix in a generated file is lost with the next build, and belongs in the generator's input.

import { memoize } from '../../../base/memo';
import type { Source } from '../../language';

/** Bison, flex, re2c and their like point back at their input. */
const LINE_DIRECTIVE = /^[ \t]*#[ \t]*line[ \t]+\d+[ \t]+"/m;
const NOTICE = /\bdo not edit\b|@generated\b|\b(?:automatically |auto-?)generated\b|\bgenerated automatically\b/i;
const HEAD_LENGTH = 1000;

export const isGenerated = memoize(({ text }: Source) => NOTICE.test(text.slice(0, HEAD_LENGTH)) || LINE_DIRECTIVE.test(text));

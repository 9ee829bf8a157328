import { type Summary, summaryOfWords } from '../project/summary';
import { withoutComments } from './c/syntax/comments';
import { c } from './c/front-end';
import type { Language } from './language';
import { pfl } from './pfl/front-end';

export const LANGUAGES: readonly Language[] = [pfl, c];

export const languageById = (id: string): Language | undefined => LANGUAGES.find((language) => language.id === id);

export const languageOfPath = (path: string): Language | undefined =>
  LANGUAGES.find(({ extensions }) => extensions.some((extension) => path.endsWith(extension)));

/** A project's files in these languages are summarised and linked. */
export const isLinkedPath = (file: string): boolean => languageOfPath(file) === c;

/** Text that is not parsed, and that may use what C files define: other languages, templates and included fragments. */
const FOREIGN =
  /\.(?:C|H|cc|cp|cpp|cxx|c\+\+|hh|hpp|hxx|h\+\+|inl|ipp|tcc|cu|cuh|ino|m|mm|[sS]|sx|asm|inc|def|tbl|[ch]\.in|y|yy|l|ll|re|rl|lds?|xs|i|pyx|pxd|go|rs|zig|swift)$/;

export const isForeignPath = (file: string): boolean => FOREIGN.test(file);

export const summaryOfForeign = (text: string): Summary => summaryOfWords(withoutComments(text));

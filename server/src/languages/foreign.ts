// Text that is not parsed, and that may use what C files define: other languages, templates and included fragments.

import { words } from '../base/words';
import type { Summary } from '../project/summary';
import { withoutComments } from './c/syntax/comments';
import { wordsInString } from './c/syntax/keywords';

/** They have their own declarations of what they share with C, or none. */
const GOING_BY_LAYOUT = [...words('s S sx asm ASM rs f F f90 F90 py lua')];

export const FOREIGN_EXTENSIONS = GOING_BY_LAYOUT.concat(
  ...words(`C H cc cp cpp CPP cxx c++ cppm ixx hh hpp HPP hxx h++ inl ipp tcc tpp txx cu cuh ino m mm inc def tbl x c.in h.in
    c.cmake h.cmake y yy ypp l ll lpp lex re rl brg lem gperf check pgc ec sqc w nw dasc tpl cin nim ld lds xs i pyx pxd go zig swift`),
);

const hasOneOf = (extensions: readonly string[], file: string): boolean => extensions.some((each) => file.endsWith(`.${each}`));

export const isForeignPath = (file: string): boolean => hasOneOf(FOREIGN_EXTENSIONS, file);

/** Go has its C in comments. */
export const codeOf = (file: string, text: string): string => (file.endsWith('.go') ? text : withoutComments(text));

export function summaryOfForeign(file: string, text: string): Summary {
  // A script gets at C only through a foreign function interface.
  const code = !hasOneOf(['py', 'lua'], file) ? codeOf(file, text) : /ctypes|ffi\b/.test(text) ? text : '';
  // Fortran puts an underscore after a name, and an assembler may put one before it.
  const isFortran = /\.f(?:90)?$/i.test(file);
  const spellingsOf = (word: string): string[] => [word, isFortran ? `${word.toLowerCase()}_` : word.replace(/^_(?=.)/, '')];
  const unparsedWords = [...new Set(wordsInString(code).flatMap(spellingsOf))];
  const facts = { unparsedWords, goesByLayout: hasOneOf(GOING_BY_LAYOUT, file) ? unparsedWords : [] };
  return { facts, includes: [], mentions: [] };
}

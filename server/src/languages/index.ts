import { type Summary, summaryOfWords } from '../project/summary';
import { withoutComments } from './c/syntax/comments';
import { c } from './c/front-end';
import { FOREIGN_EXTENSIONS } from './foreign';
import type { Language } from './language';
import { pfl } from './pfl/front-end';

export { removeElements } from './c/fix/lists';

export const LANGUAGES: readonly Language[] = [pfl, c];

export const languageById = (id: string): Language | undefined => LANGUAGES.find((language) => language.id === id);

export const languageOfPath = (path: string): Language | undefined =>
  LANGUAGES.find(({ extensions }) => extensions.some((extension) => path.endsWith(extension)));

/** A project's files in these languages are summarised and linked. */
export const isLinkedPath = (file: string): boolean => languageOfPath(file) === c;

const isForeignPath = (file: string): boolean => FOREIGN_EXTENSIONS.some((extension) => file.endsWith(`.${extension}`));

export const isProjectPath = (file: string): boolean => isLinkedPath(file) || isForeignPath(file);

/** A script gets at C only through a foreign function interface. */
export const summaryOfForeign = (file: string, text: string): Summary =>
  summaryOfWords(/\.(?:py|lua)$/.test(file) ? (/ctypes|ffi\b/.test(text) ? text : '') : withoutComments(text));

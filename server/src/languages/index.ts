import { c } from './c/front-end';
import { isForeignPath } from './foreign';
import type { Language } from './language';
import { pfl } from './pfl/front-end';

export { removeElements } from './c/fix/lists';
export { summaryOfForeign } from './foreign';

export const LANGUAGES: readonly Language[] = [pfl, c];

export const languageById = (id: string): Language | undefined => LANGUAGES.find((language) => language.id === id);

export const languageOfPath = (path: string): Language | undefined =>
  LANGUAGES.find(({ extensions }) => extensions.some((extension) => path.endsWith(extension)));

/** A project's files in these languages are summarised and linked. */
export const isLinkedPath = (file: string): boolean => languageOfPath(file) === c;

export const isProjectPath = (file: string): boolean => isLinkedPath(file) || isForeignPath(file);

import { c } from './c/front-end';
import type { Language } from './language';
import { pfl } from './pfl/front-end';

export const LANGUAGES: readonly Language[] = [pfl, c];

export const languageById = (id: string): Language | undefined => LANGUAGES.find((language) => language.id === id);

export const languageOfPath = (path: string): Language | undefined =>
  LANGUAGES.find(({ extensions }) => extensions.some((extension) => path.endsWith(extension)));

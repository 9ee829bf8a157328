// What users expect of any language. It is for PFL only: in C files, the server adds to other tools and replaces none.

import type { Feature } from '../../server';
import { folding, outline } from './outline';
import { definition, highlights, references } from './references';
import { rename } from './rename';
import { semanticTokens } from './semantic-tokens';
import { completion, signatureHelp } from './typing';

const PARTS: readonly Feature[] = [
  definition,
  references,
  highlights,
  rename,
  outline,
  folding,
  completion,
  signatureHelp,
  semanticTokens,
];

export const navigation: Feature = (server) => Object.assign({}, ...PARTS.map((part) => part(server)));

import { SemanticTokensBuilder } from 'vscode-languageserver';

import { sharedVariables } from '../../../features/navigation/shared-variables';
import { fileOf } from '../../../features/locations';
import type { Declared } from '../../../languages/structure';
import type { OpenFile } from '../../open-file';
import type { Feature } from '../../server';
import { offer, withStructure } from './requests';

const LEGEND = { tokenTypes: ['function', 'parameter', 'variable'], tokenModifiers: ['declaration', 'shared'] };
const TYPES: Record<Declared['kind'], number> = { procedure: 0, parameter: 1, global: 2, local: 2 };
const DECLARATION = 1 << 0;
const SHARED = 1 << 1;

export const semanticTokens: Feature = (server) => {
  // With a syntax error, every variable may seem shared. The last answer without one is reused, so colours do not flicker.
  const lastShared = new WeakMap<OpenFile, ReadonlySet<string>>();

  server.connection.languages.semanticTokens.on(async (question, token) =>
    withStructure(server, 'colour the names', question, token, function* ({ file, snapshot, structure }) {
      const { translation } = snapshot;
      if (translation.exact) lastShared.set(file, yield* sharedVariables(snapshot, fileOf(translation, file.path), structure));
      const shared = lastShared.get(file);
      const builder = new SemanticTokensBuilder();
      for (const { span, role, declared } of structure.mentions) {
        const { line, character } = file.content.positionAt(span.start);
        const modifiers = (role === 'declaration' ? DECLARATION : 0) | (shared?.has(declared.key) ? SHARED : 0);
        builder.push(line, character, span.end - span.start, TYPES[declared.kind], modifiers);
      }
      return { data: builder.build().data };
    }),
  );
  return offer(server, 'semanticTokens', { legend: LEGEND, full: true });
};

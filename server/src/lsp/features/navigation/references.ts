import { DocumentHighlightKind, type ReferenceParams } from 'vscode-languageserver';

import { mentionAt, referencesAt } from '../../../features/navigation/names';
import type { Mention } from '../../../languages/structure';
import type { Feature } from '../../server';
import { handler, offer } from './requests';

export const definition: Feature = (server) => {
  server.connection.onDefinition(
    handler(server, 'find the definition', ({ file, structure, offset }) => {
      const mention = mentionAt(structure, offset);
      return mention ? { uri: file.uri, range: file.rangeOf(mention.declared.span) } : null;
    }),
  );
  return offer(server, 'definition');
};

export const references: Feature = (server) => {
  server.connection.onReferences(
    handler(server, 'find the references', ({ file, structure, offset }, { context }: ReferenceParams) =>
      referencesAt(structure, offset)
        .filter(({ role }) => context.includeDeclaration || role !== 'declaration')
        .map(({ span }) => ({ uri: file.uri, range: file.rangeOf(span) })),
    ),
  );
  return offer(server, 'references');
};

export const highlights: Feature = (server) => {
  server.connection.onDocumentHighlight(
    handler(server, 'highlight a name', ({ file, structure, offset }) =>
      referencesAt(structure, offset).map((mention) => ({ range: file.rangeOf(mention.span), kind: highlightKindOf(mention) })),
    ),
  );
  return offer(server, 'documentHighlight');
};

function highlightKindOf({ role, declared: { kind, span, extent } }: Mention): DocumentHighlightKind {
  if (kind === 'procedure') return DocumentHighlightKind.Text;
  if (role !== 'declaration') return role === 'write' ? DocumentHighlightKind.Write : DocumentHighlightKind.Read;
  const getsValue = kind === 'parameter' || extent.end > span.end;
  return getsValue ? DocumentHighlightKind.Write : DocumentHighlightKind.Text;
}

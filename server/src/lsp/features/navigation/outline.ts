import { type DocumentSymbol, type SymbolInformation, SymbolKind } from 'vscode-languageserver';

import { foldsOf } from '../../../features/navigation/folds';
import { detailOf } from '../../../features/navigation/names';
import type { Declared } from '../../../languages/structure';
import type { OpenFile } from '../../open-file';
import type { Feature } from '../../server';
import { handler, offer } from './requests';

export const outline: Feature = (server) => {
  const takesTree = server.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
  server.connection.onDocumentSymbol(
    handler(server, 'make the outline', ({ file, structure: { topLevel } }) =>
      takesTree ? topLevel.map((declared) => treeOf(file, declared)) : topLevel.map((declared) => entryOf(file, declared)),
    ),
  );
  return offer(server, 'documentSymbol');
};

export const folding: Feature = (server) => {
  server.connection.onFoldingRanges(
    handler(server, 'find what can be folded', ({ file: { content }, structure }) =>
      foldsOf(structure, content.getText(), (offset) => content.positionAt(offset).line),
    ),
  );
  return offer(server, 'foldingRange');
};

function treeOf(file: OpenFile, declared: Declared): DocumentSymbol {
  return {
    name: declared.name,
    detail: detailOf(declared),
    kind: symbolKindOf(declared),
    range: file.rangeOf(declared.extent),
    selectionRange: file.rangeOf(declared.span),
    children: declared.members.map((member) => treeOf(file, member)),
  };
}

function entryOf(file: OpenFile, declared: Declared): SymbolInformation {
  return { name: declared.name, kind: symbolKindOf(declared), location: { uri: file.uri, range: file.rangeOf(declared.extent) } };
}

const symbolKindOf = ({ kind }: Declared): SymbolKind => (kind === 'procedure' ? SymbolKind.Function : SymbolKind.Variable);

import {
  type CompletionItem,
  CompletionItemKind,
  type ParameterInformation,
  type SignatureInformation,
} from 'vscode-languageserver';

import { detailOf, parametersOf } from '../../../features/navigation/names';
import type { Declared } from '../../../languages/structure';
import type { Feature } from '../../server';
import { handler, offer } from './requests';

export const completion: Feature = (server) => {
  server.connection.onCompletion(
    handler(server, 'suggest names', ({ structure, offset }) => {
      const { names, keywords } = structure.suggestionsAt(offset);
      const items = [...names.map(itemOf), ...keywords.map((label) => ({ label, kind: CompletionItemKind.Keyword }))];
      const digits = String(items.length).length;
      return items.map((item, index) => ({ ...item, sortText: String(index).padStart(digits, '0') }));
    }),
  );
  return offer(server, 'completion', {});
};

export const signatureHelp: Feature = (server) => {
  const takesOffsets =
    server.client.textDocument?.signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport === true;
  server.connection.onSignatureHelp(
    handler(server, 'show the parameters', ({ structure, offset }) => {
      const call = structure.callAt(offset);
      return call
        ? { signatures: [signatureOf(call.callee, takesOffsets)], activeSignature: 0, activeParameter: call.argument }
        : null;
    }),
  );
  return offer(server, 'signatureHelp', { triggerCharacters: ['(', ','] });
};

function itemOf(declared: Declared): CompletionItem {
  const kind = declared.kind === 'procedure' ? CompletionItemKind.Function : CompletionItemKind.Variable;
  return { label: declared.name, kind, detail: detailOf(declared) };
}

/** Parameters are given by offsets where possible, since a name such as `a` may be part of the procedure's too. */
function signatureOf(procedure: Declared, takesOffsets: boolean): SignatureInformation {
  let label = `${procedure.name}(`;
  const parameters = parametersOf(procedure).map((name, index): ParameterInformation => {
    label += index > 0 ? `, ${name}` : name;
    return { label: takesOffsets ? [label.length - name.length, label.length] : name };
  });
  return { label: `${label})`, parameters };
}

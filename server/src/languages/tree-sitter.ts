// Parsing with tree-sitter. Only plain data leaves this file, so nobody else has a tree to delete.

import { Language as Grammar, type Node, Parser } from 'web-tree-sitter';

import type { Span } from '../graph/flow-graph';
import type { Host } from './language';

/** A named node. Comments and anonymous tokens are left out. */
export interface SyntaxNode {
  readonly type: string;
  readonly span: Span;
  readonly children: readonly SyntaxNode[];
}

/** Gives the root, or undefined where the text has a syntax error. */
export type Parse = (text: string) => SyntaxNode | undefined;

let runtime: Promise<void> | undefined;

/** Loads `tree-sitter-NAME.wasm`. Nodes are picked by the name of their type, so no rule may be named like a keyword. */
export async function loadParser(host: Host, name: string): Promise<Parse> {
  await (runtime ??= Parser.init({ locateFile: () => host.asset('web-tree-sitter.wasm') }));
  const grammar = await Grammar.load(host.asset(`tree-sitter-${name}.wasm`));
  const parser = new Parser().setLanguage(grammar);
  const types = grammar.types.filter((type, id) => grammar.nodeTypeIsNamed(id) && type !== 'comment');

  return (text) => {
    // Recovery from errors can be slow, and its result is not used.
    const tree = parser.parse(text, null, { progressCallback: (state) => state.hasError });
    if (!tree) {
      parser.reset();
      return undefined;
    }
    try {
      return tree.rootNode.hasError ? undefined : nest(tree.rootNode.descendantsOfType(types));
    } finally {
      tree.delete();
    }
  };
}

/** Rebuilds a tree from its nodes in preorder. Fetching them all at once is much faster than a walk with a cursor. */
function nest(nodes: readonly Node[]): SyntaxNode {
  const ancestors: (SyntaxNode & { children: SyntaxNode[] })[] = [];
  for (const { type, startIndex: start, endIndex: end } of nodes) {
    while (ancestors.length > 1 && ancestors[ancestors.length - 1].span.end <= start) ancestors.pop();
    const node = { type, span: { start, end }, children: [] };
    ancestors.at(-1)?.children.push(node);
    ancestors.push(node);
  }
  return ancestors[0];
}

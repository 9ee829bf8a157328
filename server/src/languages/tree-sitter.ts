// Parsing with tree-sitter. Its trees live in wasm memory and must be freed, so only plain data leaves this file.

import { Language as Grammar, type Node, Parser } from 'web-tree-sitter';

import type { Span } from '../graph/flow-graph';
import type { Host } from './language';

/** A named node. Comments and anonymous tokens are left out. */
export interface SyntaxNode {
  readonly type: string;
  readonly span: Span;
  readonly children: readonly SyntaxNode[];
}

export interface TreeSitterParser {
  /** The root, or undefined where the text has a syntax error. */
  parse(text: string): SyntaxNode | undefined;
  /** How many tokens come before the first one that the grammar cannot accept. Comments do not count. */
  acceptedTokenCount(text: string): number;
}

let runtime: Promise<void> | undefined;

/** Loads `tree-sitter-NAME.wasm`. Nodes are picked by the name of their type, so no rule may be named like a keyword. */
export async function loadParser(host: Host, name: string): Promise<TreeSitterParser> {
  await (runtime ??= Parser.init({ locateFile: () => host.asset('web-tree-sitter.wasm') }));
  const grammar = await Grammar.load(host.asset(`tree-sitter-${name}.wasm`));
  const parser = new Parser().setLanguage(grammar);
  const types = grammar.types.filter((type, id) => grammar.nodeTypeIsNamed(id) && type !== 'comment');

  const parse = (text: string): SyntaxNode | undefined => {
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

  // A tree shows how an error was repaired. Only the parser's log shows where it was detected.
  const acceptedTokenCount = (text: string): number => {
    let count = 0;
    let isStuck = false;
    parser.setLogger((message) => {
      isStuck ||= message.startsWith('detect_error');
      if (!isStuck && message.startsWith('shift state')) count++;
    });
    parser.parse(text, null, { progressCallback: () => isStuck })?.delete();
    parser.setLogger(null).reset();
    return count;
  };

  return { parse, acceptedTokenCount };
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

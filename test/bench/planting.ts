// Writes chains of useless assignments into the functions of a C file.

import type { Entity, Item, ParsedFile, SyntaxNode } from '../../server/src/languages/c/syntax/ast';
import { childrenOf } from '../../server/src/languages/c/syntax/children';
import type { Random } from '../support/random';

/** What a chain's value passes through: locals alone, a file-scope static too, or a parameter that its function ignores. */
export const KINDS = ['local', 'static', 'parameter'] as const;
export type Kind = (typeof KINDS)[number];

/** A function that a chain can be planted in. Its offsets count in the file. */
export interface Plot {
  readonly start: number;
  readonly bodyStart: number;
  readonly positions: readonly Position[];
}

/** The start of a statement, with the function's own numbers and pointers that are in scope there. */
interface Position {
  readonly offset: number;
  readonly variables: readonly Entity[];
}

export interface Chain {
  readonly kind: Kind;
  /** The targets of its assignments, in order. Each is assigned once, and read by the next. */
  readonly links: readonly string[];
  readonly insertions: readonly { readonly offset: number; readonly text: string }[];
}

/** The functions with room for two links, whose opening brace is written in plain code. */
export function plotsIn(parsed: ParsedFile): Plot[] {
  return parsed.items.flatMap(({ item, offset }) =>
    item.definitions.flatMap((definition): Plot[] => {
      if (definition.kind !== 'function') return [];
      const brace = item.tokens[definition.body.first];
      const parameters = definition.parameters.map(({ entity }) => entity).filter(canFeedChain);
      const positions = positionsIn(item, definition.body, parameters).map((position) => ({
        ...position,
        offset: offset + position.offset,
      }));
      return brace.origin === 'source' && positions.length >= 2
        ? [{ start: offset, bodyStart: offset + brace.end, positions }]
        : [];
    }),
  );
}

export function chainFor(plot: Plot, name: string, random: Random): Chain {
  const kind = KINDS[random.below(KINDS.length)];
  const positions = random.sample(plot.positions, 2 + random.below(3));
  const links = positions.map((_, index) => `${name}_${index}`);
  const staticLink = kind === 'static' ? links[random.below(links.length - 1)] : undefined;
  const locals = links.filter((link) => link !== staticLink);

  const insertions = [{ offset: plot.bodyStart, text: ` long ${locals.map((link) => `${link} = 0`).join(', ')}; ` }];
  if (staticLink) insertions.push({ offset: plot.start, text: `static long ${staticLink};\n` });
  if (kind === 'parameter') insertions.push({ offset: plot.start, text: `static void ${name}_ignore(long ignored) {}\n` });
  positions.forEach(({ offset, variables }, index) => {
    const own = variables.length > 0 ? `(long)${variables[random.below(variables.length)].name}` : '2';
    const call = kind === 'parameter' && index === links.length - 1 ? `${name}_ignore(${links[index]}); ` : '';
    insertions.push({ offset, text: ` ${links[index]} = ${links[index - 1] ?? 1} + ${own}; ${call}` });
  });
  return { kind, links, insertions };
}

export function withChains(text: string, chains: readonly Chain[]): string {
  let [result, copied] = ['', 0];
  for (const insertion of chains.flatMap(({ insertions }) => insertions).sort((a, b) => a.offset - b.offset)) {
    result += text.slice(copied, insertion.offset) + insertion.text;
    copied = insertion.offset;
  }
  return result + text.slice(copied);
}

function positionsIn(item: Item, node: SyntaxNode, outer: readonly Entity[]): Position[] {
  if (node.kind !== 'block') return childrenOf(node).flatMap((child) => positionsIn(item, child, outer));
  // A block that a macro opens may have no text of its own.
  if (item.tokens[node.first].origin !== 'source') return [];
  let variables = outer;
  return node.statements.flatMap((statement) => {
    const { kind, first } = withoutLabels(statement);
    // An empty statement is mostly the semicolon that ends a macro's use.
    const isPosition = kind !== 'empty' && startsInPlainCode(item, first);
    const here = isPosition ? [{ offset: (item.tokens[first].invocation ?? item.tokens[first]).start, variables }] : [];
    const declared = statement.kind === 'declaration' ? statement.declarators.map(({ entity }) => entity) : [];
    variables = [...variables, ...declared.filter(canFeedChain)];
    return [...here, ...positionsIn(item, statement, variables)];
  });
}

/** Code in front of a label is often code that no run gets to. */
function withoutLabels(node: SyntaxNode): SyntaxNode {
  const isLabelled = node.kind === 'case' || node.kind === 'default' || node.kind === 'label';
  return isLabelled && node.body ? withoutLabels(node.body) : node;
}

function startsInPlainCode({ tokens }: Item, first: number): boolean {
  const { kind, origin, invocation } = tokens[first];
  return kind !== 'pragma' && (origin === 'source' || (invocation !== undefined && invocation !== tokens[first - 1].invocation));
}

function canFeedChain({ name, kind, type }: Entity): boolean {
  return name !== '' && (kind === 'variable' || kind === 'parameter') && ['integer', 'floating', 'pointer'].includes(type.kind);
}

// The last line of defence: a name whose meaning is not in the graph pins whatever it may mean.

import type { Item, SyntaxNode } from '../syntax/ast';
import { NON_LOCAL_JUMPS } from '../library/library';
import type { TokenRange } from '../syntax/tokens';
import type { Lowering } from './lowering';
import { REASONS } from './reasons';
import { evaluatedNodes, identifiersIn } from '../syntax/queries';

/** What follows one of these is a member or a tag. */
const OTHER_NAME_SPACES = new Set(['.', '->', 'struct', 'union', 'enum']);
/** Leaving out the commonest keywords keeps the lists of names short. */
const KEYWORDS = new Set(
  `break case char const continue default do double else extern float for goto if int long return short signed
  sizeof static struct switch typedef unsigned void while`.split(/\s+/),
);

export function audit(lowering: Lowering): void {
  const { item, definition, variables, plan, hazards } = lowering;
  const { names, words } = mentionsIn(item, definition, lowering.accounted);
  for (const name of names) variables.pinName(name, REASONS.unanalysed);
  for (const word of words) variables.escape(word, REASONS.unanalysed);
  for (const dropped of lowering.dropped.values()) for (const name of dropped) variables.pinName(name, REASONS.unanalysed);

  const pinForConfiguration = (name: string): void => variables.pinName(name, REASONS.otherConfiguration);
  for (const range of plan.doubtful) identifiersIn(item, range).forEach(pinForConfiguration);
  const distrusted = [...plan.unmodelled, ...plan.distrusted];
  for (const variation of distrusted) variation.names.forEach(pinForConfiguration);
  for (const variation of item.variations) {
    variation.captured.forEach(pinForConfiguration);
    for (const name of variation.names) if (!KEYWORDS.has(name)) variables.escape(name, REASONS.otherConfiguration);
    if (variation.namesAnything) hazards.add('names anything');
    hazards.add('inexact');
  }

  if ([...variables.uses.keys()].some((name) => NON_LOCAL_JUMPS.has(name))) hazards.add('jumps between calls');
  if (hazards.has('jumps between calls')) pinAll(lowering, REASONS.nonLocalJump);
  if (lowering.hasUnknownPragma) pinAll(lowering, REASONS.unknownPragma);
  if (item.mayTestFloatingFlags && evaluatedNodes(definition).some(mayBeFloating)) pinAll(lowering, REASONS.floatingFlags);
  if (hazards.has('nests a function')) pinAll(lowering, REASONS.nestedFunction);
  if (item.variations.some(({ namesAnything }) => namesAnything)) pinAll(lowering, REASONS.otherConfiguration);
}

/** The identifiers among the other tokens, and the words of their strings, by which assembly and attributes name symbols. */
export function mentionsIn(
  { tokens }: Item,
  { first, after }: TokenRange,
  accounted?: Uint8Array,
): { names: string[]; words: string[] } {
  const names = new Set<string>();
  const words = new Set<string>();
  for (let index = first; index < after; index++) {
    const token = tokens[index];
    if (token.kind === 'punctuator' || accounted?.[index]) continue;
    if (token.kind === 'string') for (const word of token.text.replace(/\\./g, ' ').match(/[A-Za-z_]\w*/g) ?? []) words.add(word);
    if (token.kind === 'identifier' && !KEYWORDS.has(token.text) && !OTHER_NAME_SPACES.has(tokens[index - 1]?.text))
      names.add(token.text);
    if (token.words) for (const word of token.words) if (word.kind === 'identifier') names.add(word.text);
  }
  return { names: [...names], words: [...words] };
}

function pinAll({ variables }: Lowering, reason: string): void {
  for (const variable of variables.all) variable.pinned ??= reason;
}

const mayBeFloating = (node: SyntaxNode): boolean => 'type' in node && node.type.kind === 'floating';

// The last line of defence: a name whose meaning is not in the IR becomes an opaque instruction that captures it.

import { words } from '../../../base/words';
import type { Definition, Hazard, Opaque } from '../../../ir/ir';
import { NON_LOCAL_JUMPS } from '../library/library';
import type { Lowering } from '../lower/lowering';
import type { Item, Statement, Unparsed } from '../syntax/ast';
import { identifiersIn, spanOf } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';
import { mayReturn, placesOf } from './unread-macros';

/** What follows one of these is a member or a tag. */
const OTHER_NAME_SPACES = words('. -> struct union enum');

/** Leaving out the commonest keywords keeps the lists of names short. */
const KEYWORDS =
  words(`break case char const continue default do double else extern float for goto if int long return short signed
  sizeof static struct switch typedef unsigned void while`);

export function lowerUnaccounted(lowering: Lowering): void {
  const { item, definition, hazards } = lowering;
  const { names, inStrings } = mentionsIn(item, definition, lowering.accounted);
  lowering.capture('unparsed', names, definition);
  lowering.opaque('unparsed', definition, { names: inStrings });
  lowering.capture('other declaration', item.ambiguousNames, definition);
  lowering.unusedWords.captureRest(lowering);
  if ([...names, ...inStrings].some((name) => NON_LOCAL_JUMPS.has(name))) hazards.add('jumps between calls');
}

/** It jumps as its keywords say. `lowerUnaccounted` sees to its names, unless one of them may be a macro that has more. */
export function lowerUnparsedStatement(lowering: Lowering, statement: Extract<Statement, { kind: 'unparsed-statement' }>): void {
  const { flow, variables, item } = lowering;
  const names = new Set(identifiersIn(item, statement));
  lowering.hazards.add('approximates');
  flow.placePossibleLabel(names);
  if (names.has('case') || names.has('default')) flow.targets.switch?.cases.push(flow.enter());
  const reads = statement.mayHaveUnreadMacro ? placesOf(lowering, variables.inScope) : [];
  lowering.opaque('unparsed', statement, { reads, writes: reads });
  if (names.has('return')) mayReturn(lowering, statement);
  if (names.has('break')) flow.mayGoto(flow.targets.break);
  if (names.has('continue')) flow.mayGoto(flow.targets.continue);
  if (names.has('goto')) flow.mayGoto(flow.anyLabel);
}

/** Unknown code that may read, write and call whatever it names. */
export function lowerUnparsed(item: Item, syntax: Unparsed, conditions: Definition['conditions']): Definition {
  const mentions = mentionsIn(item, syntax);
  const names = new Set([...mentions.names, ...mentions.inStrings, ...item.unusedWords.map(({ text }) => text)]);
  const hazards = new Set<Hazard>(['approximates']);
  if ([...NON_LOCAL_JUMPS].some((name) => names.has(name))) hazards.add('jumps between calls');
  if (names.has('omp')) hazards.add('uses OpenMP');

  const span = spanOf(item, syntax);
  const opaque: Opaque = {
    kind: 'opaque',
    cause: 'unparsed',
    reads: [],
    writes: [],
    captures: [],
    names: syntax.pastLimit ? 'anything' : [...names],
    span,
  };
  const bodies = [[{ instructions: [opaque], terminator: { kind: 'exit' } as const }]];
  return {
    kind: 'unparsed',
    span,
    conditions,
    parameterCount: 0,
    variables: [{}],
    bodies,
    sites: [],
    statements: [],
    occurrences: [],
    hazards,
  };
}

/** The identifiers among the other tokens, and the words of their strings, by which assembly and attributes name symbols. */
function mentionsIn(
  { tokens }: Item,
  { first, after }: TokenRange,
  accounted?: Uint8Array,
): { names: string[]; inStrings: string[] } {
  const names = new Set<string>();
  const inStrings = new Set<string>();
  for (let index = first; index < after; index++) {
    const token = tokens[index];
    if (token.kind === 'punctuator' || accounted?.[index]) continue;
    if (token.kind === 'string')
      for (const word of token.text.replace(/\\./g, ' ').match(/[A-Za-z_]\w*/g) ?? []) inStrings.add(word);
    if (token.kind === 'identifier' && !KEYWORDS.has(token.text) && !OTHER_NAME_SPACES.has(tokens[index - 1]?.text))
      names.add(token.text);
    if (token.words) for (const word of token.words) if (word.kind === 'identifier') names.add(word.text);
  }
  return { names: [...names], inStrings: [...inStrings] };
}

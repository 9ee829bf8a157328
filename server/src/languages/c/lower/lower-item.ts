import { UNKNOWN } from '../../../graph/expression';
import { RESULT, type VariableId } from '../../../graph/variables';
import type { Declaration, FunctionDefinition, Item, Unparsed } from '../syntax/ast';
import { NON_LOCAL_JUMPS } from '../library/library';
import { audit, mentionsIn } from './audit';
import { type Code, type Draft, type Hazard, nameUse } from './draft';
import { useLengths } from './expressions';
import { isScalar } from './layout';
import { Lowering } from './lowering';
import { REASONS } from './reasons';
import { lowerBlock } from './statements';
import { addDeclarationOccurrence, declare, lowerDeclaration } from './stores';
import { tokenAt } from '../syntax/queries';
import { contentOf, unknown } from './values';

/** One draft for each of the item's definitions. */
export function lowerItem(item: Item): Draft[] {
  const definitions = item.definitions.length > 0 ? item.definitions : [wholeOf(item)];
  return definitions.map((definition) =>
    definition.kind === 'unparsed' ? draftOfUnparsed(item, definition) : draftOf(item, definition),
  );
}

/** An item that declares nothing may still name something, as a pragma does. */
const wholeOf = ({ tokens }: Item): Declaration => ({
  kind: 'declaration',
  first: 0,
  after: tokens.length,
  declarators: [],
  lengths: [],
  definesType: false,
});

function draftOf(item: Item, definition: FunctionDefinition | Declaration): Draft {
  const lowering = new Lowering(item, definition);
  const { variables, hazards } = lowering;
  // Linking replaces this first edge by the reads of the parameters that are pinned.
  lowering.flow.label();
  if (definition.kind === 'function') lowerFunction(lowering, definition);
  else lowerDeclaration(lowering, definition);
  audit(lowering);
  const code = codeOf(lowering);
  if (code) recordReads(lowering, code);
  return { item, definition, code, names: [...variables.uses.values()], variables: variables.all, hazards };
}

function lowerFunction(lowering: Lowering, definition: FunctionDefinition): void {
  const { flow, variables, plan } = lowering;
  const { declarator, body } = definition;
  variables.use(declarator.entity.name).isDefined = true;
  lowering.account(declarator.nameToken);
  if (plan.hasVariedHeader) variables.escape(declarator.entity.name, REASONS.varies);
  receiveParameters(lowering, definition);
  useLengths(lowering, declarator.lengths);
  if (!lowering.isFlowInsensitive) return lowerBlock(lowering, body);
  flow.repeatedly([() => lowerBlock(lowering, body)]);
  flow.assign(RESULT, UNKNOWN, lowering.span(body), { overwrites: false });
}

function receiveParameters(lowering: Lowering, { parameters, hasPrototype, first, body }: FunctionDefinition): void {
  const { flow, variables, item } = lowering;
  const slots = parameters.map(() => variables.temporary());
  parameters.forEach((parameter, index) => {
    const { entity } = parameter;
    const variable = declare(lowering, parameter, isScalar(entity.type) ? slots[index] : undefined);
    const span = lowering.span(parameter);
    if (variable.cells.length === 0) lowering.use([contentOf(slots[index])], 'store', parameter);
    for (const { id } of variable.cells)
      if (id !== slots[index]) flow.assign(id, unknown([contentOf(slots[index])]), span, { overwrites: false });
    // Without a prototype the function converts its arguments itself.
    if (!hasPrototype) lowering.mayWrite(variable.cells, parameter);
    useLengths(lowering, parameter.lengths);
    if (entity.name === '') return;
    lowering.account(parameter.nameToken);
    addDeclarationOccurrence(lowering, parameter, variable);
  });
  if (hasPrototype) return;
  const names = new Set(parameters.map(({ entity }) => entity.name));
  for (let token = first; token < body.first; token++) if (names.has(item.tokens[token].text)) lowering.account(token);
}

function codeOf(lowering: Lowering): Code | undefined {
  const { definition, variables, threads, sites, stores, statements, occurrences } = lowering;
  const isFunction = definition.kind === 'function';
  const declarator = isFunction ? definition.declarator : definition.declarators.find(({ initializer }) => initializer);
  if (!declarator) return undefined;
  lowering.bodies[0] = lowering.flow.finish();
  return {
    owner: declarator.entity.name,
    name: isFunction ? { text: declarator.entity.name, span: lowering.span(tokenAt(declarator.nameToken)) } : undefined,
    span: lowering.span(definition),
    parameterCount: isFunction ? definition.parameters.length : 0,
    locals: variables.locals,
    bodies: threads.provenBodies(lowering),
    handles: threads.keys(lowering),
    staticCells: variables.staticCells,
    sites,
    stores,
    statements,
    occurrences,
  };
}

function recordReads({ variables }: Lowering, { bodies, staticCells }: Code): void {
  if (staticCells.length === 0) return;
  const reads = new Set<VariableId>();
  for (const { edges } of bodies) {
    for (const edge of edges) if (edge.kind === 'assign' || edge.kind === 'use') edge.reads.forEach((read) => reads.add(read));
  }
  for (const { id, owner } of staticCells) if (owner.key && reads.has(id)) variables.use(owner.key).isRead = true;
}

/** Unknown code that may read, write and call whatever it names. */
function draftOfUnparsed(item: Item, definition: Unparsed): Draft {
  const { names, words } = mentionsIn(item, definition);
  const keys = new Set([
    ...names,
    ...words,
    ...item.droppedNames,
    ...item.variations.flatMap((variation) => [...variation.names]),
  ]);
  const hazards = new Set<Hazard>(['inexact']);
  if (definition.pastLimit || item.variations.some(({ namesAnything }) => namesAnything)) hazards.add('names anything');
  if ([...NON_LOCAL_JUMPS].some((name) => keys.has(name))) hazards.add('jumps between calls');
  if (keys.has('omp')) hazards.add('uses OpenMP');
  return { item, definition, names: [...keys].map((key) => nameUse(key, REASONS.unanalysed)), variables: [], hazards };
}

// From the syntax tree of one item to the IR.

import type { Definition } from '../../../ir/ir';
import { UNKNOWN } from '../../../ir/values';
import { RESULT } from '../../../graph/variables';
import type { Declaration, FunctionDefinition, Item, SyntaxNode } from '../syntax/ast';
import { evaluatedNodes, tokenAt } from '../syntax/queries';
import { lowerUnaccounted, lowerUnparsed } from '../unparsed/unaccounted';
import { useLengths } from './expressions';
import { Lowering, type StoreTable } from './lowering';
import { lowerBlock } from './statements';
import { addDeclarationOccurrence, declare, lowerDeclaration } from './declarations';

export interface Lowered {
  readonly item: Item;
  readonly syntax: Item['definitions'][number];
  readonly ir: Definition;
  readonly stores: StoreTable;
}

/** One for each of the item's definitions. */
export function lowerItem(item: Item): Lowered[] {
  return item.definitions.map((syntax) =>
    syntax.kind === 'unparsed'
      ? { item, syntax, ir: lowerUnparsed(item, syntax), stores: { ofSites: [], toVariables: [] } }
      : lower(item, syntax),
  );
}

function lower(item: Item, syntax: FunctionDefinition | Declaration): Lowered {
  const lowering = new Lowering(item, syntax);
  const isFunction = syntax.kind === 'function';
  if (isFunction) lowerFunction(lowering, syntax);
  else lowerDeclaration(lowering, syntax);
  lowerUnaccounted(lowering);
  const { bodies, variables, sites, statements, occurrences, hazards, stores } = lowering;
  if (item.mayTestFloatingFlags && evaluatedNodes(syntax).some(isFloating)) hazards.add('raises floating-point flags');
  bodies[0] = lowering.flow.finish();

  const named = isFunction ? syntax.declarator : syntax.declarators.find(({ initializer }) => initializer);
  const ir: Definition = {
    kind: syntax.kind,
    name: named && { text: named.entity.name, span: lowering.span(tokenAt(named.nameToken)) },
    span: lowering.span(syntax),
    conditions: item.conditions,
    parameterCount: isFunction ? syntax.parameters.length : 0,
    variables: variables.all,
    bodies,
    sites,
    statements,
    occurrences,
    hazards,
  };
  return { item, syntax, ir, stores };
}

const isFloating = (node: SyntaxNode): boolean => 'type' in node && node.type.kind === 'floating';

function lowerFunction(lowering: Lowering, definition: FunctionDefinition): void {
  const { declarator, body } = definition;
  lowering.account(declarator.nameToken);
  if (lowering.plan.hasVariedHeader) lowering.opaque('other declaration', declarator, { names: [declarator.entity.name] });
  declareParameters(lowering, definition);
  useLengths(lowering, declarator.lengths);
  if (!lowering.isFlowInsensitive) return lowerBlock(lowering, body);
  lowering.flow.repeatedly([() => lowerBlock(lowering, body)]);
  lowering.hold(RESULT, UNKNOWN, body, { overwrites: false });
}

function declareParameters(lowering: Lowering, { parameters, hasPrototype, first, body }: FunctionDefinition): void {
  // All are declared first, since their numbers follow that of the result.
  const places = parameters.map((parameter) => declare(lowering, parameter));
  parameters.forEach((parameter, index) => {
    // Without a prototype the function converts its arguments itself.
    if (!hasPrototype) lowering.opaque('unparsed', parameter, { writes: [places[index]] });
    useLengths(lowering, parameter.lengths);
    if (parameter.entity.name === '') return;
    lowering.account(parameter.nameToken);
    addDeclarationOccurrence(lowering, parameter, places[index]);
  });
  if (hasPrototype) return;
  const names = new Set(parameters.map(({ entity }) => entity.name));
  for (let token = first; token < body.first; token++) if (names.has(lowering.item.tokens[token].text)) lowering.account(token);
}

// From the syntax tree of one item to the IR.

import { sameElements } from '../../../base/collections';
import type { Definition } from '../../../ir/ir';
import { load, UNKNOWN } from '../../../ir/values';
import { RESULT } from '../../../graph/variables';
import type { Declaration, FunctionDefinition, FunctionHead, Item, SyntaxNode } from '../syntax/ast';
import { parametersOf } from '../syntax/children';
import { liesInChoice } from '../syntax/choices';
import { clausesOf } from '../syntax/conditions';
import { TAG_KEYWORDS } from '../syntax/keywords';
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
  return item.definitions.map((syntax, index) => {
    const conditions = clausesOf(item.conditions[index]);
    return syntax.kind === 'unparsed'
      ? { item, syntax, ir: lowerUnparsed(item, syntax, conditions), stores: { ofSites: [], toVariables: [] } }
      : lower(item, syntax, conditions);
  });
}

function lower(item: Item, syntax: FunctionDefinition | Declaration, conditions: Definition['conditions']): Lowered {
  const lowering = new Lowering(item, syntax);
  lowering.mode = { ...lowering.mode, varied: liesInChoice(item.tokens, syntax.first) };
  const isFunction = syntax.kind === 'function';
  if (isFunction) lowerFunction(lowering, syntax);
  else lowerDeclaration(lowering, syntax);
  lowerUnaccounted(lowering);
  const { bodies, variables, statements, occurrences, hazards } = lowering;
  const { sites, stores } = lowering.sites.finish();
  if (item.mayTestFloatingFlags && evaluatedNodes(syntax).some(isFloating)) hazards.add('raises floating-point flags');
  bodies[0] = lowering.flow.finish();

  const named = isFunction ? syntax.declarator : syntax.declarators.find(({ initializer }) => initializer);
  const ir: Definition = {
    kind: syntax.kind,
    name: named && { text: named.entity.name, span: lowering.span(tokenAt(named.nameToken)) },
    span: lowering.span(syntax),
    conditions,
    parameterCount: isFunction ? syntax.parameters.length : 0,
    plainHead: isFunction ? plainHeadOf(lowering, syntax) : undefined,
    variables: variables.all,
    bodies,
    sites,
    statements,
    occurrences,
    hazards,
  };
  return {
    item,
    syntax,
    ir,
    stores: { ofSites: stores, unremovable: lowering.sites.unremovable(), toVariables: lowering.storesToVariables },
  };
}

function plainHeadOf(lowering: Lowering, { declarator, parameters, otherHeads }: FunctionDefinition): Definition['plainHead'] {
  const { type } = declarator.entity;
  const isPlain =
    otherHeads.length === 0 && [declarator, ...parameters].every(({ nameToken }) => lowering.isWrittenPlainly(nameToken));
  // A type that is not known may be `void`.
  return isPlain && type.kind === 'function' ? { hasResult: !['void', 'unknown'].includes(type.result.kind) } : undefined;
}

const isFloating = (node: SyntaxNode): boolean => 'type' in node && node.type.kind === 'floating';

function lowerFunction(lowering: Lowering, definition: FunctionDefinition): void {
  const { declarator, body } = definition;
  // Under any other name that a head gives it, unknown code calls it.
  const heads = [definition, ...definition.otherHeads];
  if (heads.every((head) => head.declarator.entity.name === declarator.entity.name))
    for (const head of heads) lowering.account(head.declarator.nameToken);
  declareParameters(lowering, definition);
  // Under DOS, the parameters of an interrupt handler are the registers that it restores.
  const head = lowering.item.tokens.slice(definition.first, declarator.nameToken).map(({ text }) => text);
  const isHandler = head.some((word, index) => /^_*interrupt$/.test(word) && !TAG_KEYWORDS.has(head[index - 1]));
  if (isHandler && definition.parameters.length > 0) lowering.hazards.add('works on registers');
  useLengths(lowering, declarator.lengths);
  if (!lowering.isFlowInsensitive) return lowerBlock(lowering, body);
  lowering.flow.repeatedly([() => lowerBlock(lowering, body)]);
  lowering.hold(RESULT, UNKNOWN, body, { overwrites: false });
}

function declareParameters(lowering: Lowering, definition: FunctionDefinition): void {
  const { otherHeads, first, body } = definition;
  const parameters = parametersOf(definition);
  // All are declared first, since their numbers follow that of the result.
  const places = parameters.map((parameter) => declare(lowering, parameter));
  const isSameList = (head: FunctionHead): boolean =>
    sameElements(head.parameters, definition.parameters, (one, other) => one.entity === other.entity);
  const listVaries = !otherHeads.every(isSameList);
  const hasPrototype = [definition, ...otherHeads].every((head) => head.hasPrototype);
  parameters.forEach((parameter, index) => {
    // Without one list it is not known where an argument arrives. Without a prototype the function converts them itself.
    if (listVaries) lowering.use([load(places[index])], 'assumed', parameter);
    if (listVaries || !hasPrototype) lowering.opaque('unparsed', parameter, { writes: [places[index]] });
    useLengths(lowering, parameter.lengths);
    if (parameter.entity.name === '') return;
    lowering.account(parameter.nameToken);
    addDeclarationOccurrence(lowering, parameter, places[index]);
  });
  if (hasPrototype) return;
  const names = new Set(parameters.map(({ entity }) => entity.name));
  for (let token = first; token < body.first; token++) if (names.has(lowering.item.tokens[token].text)) lowering.account(token);
}

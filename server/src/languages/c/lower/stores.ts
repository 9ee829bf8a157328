// Assignments, increments, and the values that calls pass and return.

import type { Span } from '../../../graph/flow-graph';
import { RESULT } from '../../../graph/variables';
import type { Place, Value, VariableIndex } from '../../../ir/ir';
import { type CType, isScalar } from '../../../ir/types';
import { addressOf, deref, literal, load, operandsOfPlace, readsMemory, rootOf, unknown, UNKNOWN } from '../../../ir/values';
import { commonInteger, INT, promoted } from '../integers';
import type { Entity, Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import { isZero, spellingOf } from '../syntax/queries';
import type { Store } from '../syntax/store';
import { valueOf } from './expressions';
import { aggregateOf } from './initializers';
import type { Lowering } from './lowering';
import { converted, operation, type Typed } from './operators';
import { unsequenced } from './order';
import { addMemoryOccurrence, addOccurrence, type NamedPlace, namedPlaceOf, placeOf } from './places';

type StoreNode = ExpressionOf<'assignment' | 'increment'>;

interface StoreContext {
  readonly isValueUsed: boolean;
  readonly isRemovable: boolean;
}

export function lowerStore(lowering: Lowering, node: StoreNode, isValueUsed: boolean, { isRemovable = true } = {}): Value {
  const target = node.kind === 'assignment' ? node.left : node.operand;
  const named = namedPlaceOf(lowering, target);
  return lowering.asCondition(false, () =>
    named
      ? storeInVariable(lowering, node, named, { isValueUsed, isRemovable })
      : storeInMemory(lowering, node, target, !isValueUsed && isRemovable),
  );
}

/** What an object of the type gets from the source. A struct's value does not change while its members are stored. */
export function storedValueOf(lowering: Lowering, source: Expression, type: CType): Value {
  const value = (source.kind === 'list' && aggregateOf(lowering, source, type)) || valueOf(lowering, source);
  if (value.kind === 'aggregate') return value;
  const stored = converted({ value, type: source.type }, type);
  const isCopy = stored.kind === 'load' && rootOf(stored.place) !== undefined;
  return type.kind === 'struct' && !isCopy ? lowering.snapshot(stored, source) : stored;
}

/** Stores an argument in a new temporary, and gives a load of that. */
export function passArgument(lowering: Lowering, node: Expression, passed: Typed): Value {
  const value = converted({ value: passed.value, type: node.type }, passed.type);
  const site = addPassingSite(lowering, 'argument', node, passed);
  return lowering.hold(lowering.variables.temporary(), lowering.isFlowInsensitive ? unknown([value]) : value, node, { site });
}

export function passResult(lowering: Lowering, node: Expression, passed: Typed): void {
  const { definition, variables } = lowering;
  if (definition.kind === 'function' && definition.declarator.entity.storage === 'external')
    lowering.noteSurelyUsed([passed.value]);
  const site = addPassingSite(lowering, 'result', node, passed);
  lowering.store(variables.placeOf(RESULT), converted({ value: passed.value, type: node.type }, passed.type), node, site);
}

/** A macro's body serves other places too, and its argument may be expanded several times or made a string. */
export const isOwnCode = (lowering: Lowering, operator: number): boolean =>
  lowering.isWrittenPlainly(operator) && !lowering.mode.loose;

/** A store in a macro's body can go with the macro's use. Not one to a member or a global, whose declaration the body would keep. */
function mayBeCut(lowering: Lowering, operator: number, { entity, place }: NamedPlace): boolean {
  if (lowering.item.tokens[operator].origin !== 'macro') return isOwnCode(lowering, operator);
  return !lowering.mode.loose && place.kind === 'variable' && entity.storage !== 'external';
}

/** A fix can put a zero in the place of a value that reads something. */
function addPassingSite(
  lowering: Lowering,
  kind: 'argument' | 'result',
  node: Expression,
  { value, type }: Typed,
): number | undefined {
  if (!readsMemory(value)) return undefined;
  const { item, definition } = lowering;
  const store = isOwnCode(lowering, node.first - 1) ? { item, definition, kind, node, type } : undefined;
  return lowering.sites.add({
    site: { kind, name: kind, span: lowering.span(node) },
    operator: node.first - 1,
    target: kind,
    store,
  });
}

function storeInVariable(lowering: Lowering, node: StoreNode, named: NamedPlace, context: StoreContext): Value {
  const [{ place }, { isValueUsed }] = [named, context];
  const isPostfix = node.kind === 'increment' && !node.prefix;
  const oldValue = isValueUsed && isPostfix ? lowering.snapshot(load(place), node) : undefined;
  const value = newValueOf(lowering, node, named);
  const newValue = isValueUsed && !isPostfix ? lowering.snapshot(value, node) : undefined;
  if (place.type.volatile) lowering.noteSurelyUsed([value]);
  lowering.store(place, (isScalar(place.type) && newValue) || value, node, addStoreSite(lowering, node, named, context));
  addOccurrence(lowering, named, 'write');
  const result = oldValue ?? newValue ?? UNKNOWN;
  return place.type.volatile ? unknown([result]) : result;
}

function storeInMemory(lowering: Lowering, node: StoreNode, target: Expression, standsAlone: boolean): Value {
  // A plain store only finds its target.
  const found: Expression = node.operator === '=' ? { ...target, kind: 'unary', operator: '&', operand: target } : target;
  const operands = node.kind === 'assignment' ? [found, node.right] : [found];
  const [address, right = literal(1n)] = unsequenced(lowering, operands, (operand, index) =>
    index === 0 ? addressOf(placeOf(lowering, target)) : valueOf(lowering, operand),
  );
  const place =
    address.kind === 'address' && address.place.type.kind === 'array'
      ? ({ kind: 'deref', pointer: address, type: target.type } as const)
      : deref(address, target.type);
  const operator = node.kind === 'assignment' ? node.operator.slice(0, -1) : node.operator[0];
  lowering.noteSurelyUsed([...operandsOfPlace(place), right]);
  const source = { value: right, type: node.kind === 'assignment' ? node.right.type : INT };
  const value = valueForMemory(operator, { value: load(place), type: target.type }, source);
  lowering.store(place, value, node, addMemorySite(lowering, node, { target, place }, standsAlone));
  addMemoryOccurrence(lowering, target, place, 'write');
  // The expression's value comes back as an unknown one.
  if (!standsAlone) lowering.use([value], 'store', node);
  lowering.hazards.add('approximates');
  return UNKNOWN;
}

/** `operator` is empty for a plain store. Only the values of integers are followed. */
function valueForMemory(operator: string, old: Typed, source: Typed): Value {
  if (old.type.kind === 'integer') return operator ? combined(operator, old, source) : converted(source, old.type);
  return operator ? { kind: 'operation', operator, operands: [old.value, source.value] } : unknown([source.value]);
}

/** A fix can remove only a store that is written here, and that is all its target's text does. */
function addMemorySite(
  lowering: Lowering,
  node: StoreNode,
  { target, place }: { target: Expression; place: Place },
  standsAlone: boolean,
): number {
  const { item, definition, flow } = lowering;
  const operator = node.kind === 'increment' && node.prefix ? node.first : target.after;
  const { origin, invocation } = item.tokens[operator];
  const { start, end } = lowering.span(target);
  const name = origin === 'macro' ? spellingOf(item, target) : item.text.slice(start, end).replace(/\s+/g, ' ');
  const isRemovable = standsAlone && isOwnCode(lowering, operator) && !hasEffects(target);
  return lowering.sites.add({
    site: {
      kind: 'assignment',
      name,
      span: (origin === 'macro' && invocation) || lowering.span({ first: target.first, after: node.after }),
      isInseparable: !standsAlone && node.operator !== '=',
      isInMacro: lowering.mode.loose || (origin !== 'source' && isPrivateToMacro(lowering, rootOf(place), invocation)),
      isPlaceholder: node.kind === 'assignment' && node.operator === '=' && isZero(item, node.right),
    },
    operator,
    target: `${flow.index} ${name}`,
    store: isRemovable ? { item, definition, kind: 'assignment', node } : undefined,
  });
}

function newValueOf(lowering: Lowering, node: StoreNode, { place }: NamedPlace): Value {
  const old = { value: load(place), type: place.type };
  if (node.kind === 'increment') return combined(node.operator[0], old, { value: literal(1n), type: INT });
  if (node.operator === '=') return storedValueOf(lowering, node.right, place.type);
  const [left, right] = unsequenced(lowering, [node.left, node.right], (operand, index) =>
    index === 0 ? old.value : valueOf(lowering, operand),
  );
  return combined(node.operator.slice(0, -1), { value: left, type: place.type }, { value: right, type: node.right.type });
}

function combined(operator: string, left: Typed, right: Typed): Value {
  if (left.type.kind !== 'integer' || right.type.kind !== 'integer')
    return operation(operator, [left, right], { kind: 'unknown' });
  const type = operator === '<<' || operator === '>>' ? promoted(left.type) : commonInteger(left.type, right.type);
  return converted({ value: operation(operator, [left, right], type), type }, left.type);
}

function addStoreSite(
  lowering: Lowering,
  node: StoreNode,
  named: NamedPlace,
  { isValueUsed, isRemovable }: StoreContext,
): number {
  const { item, definition } = lowering;
  const operator = node.kind === 'increment' && node.prefix ? node.first : named.node.after;
  const store: Store = { item, definition, kind: 'assignment', node };
  const isInseparable = isValueUsed && node.kind === 'increment';
  const { origin, invocation } = item.tokens[operator];
  lowering.storesToVariables.push({ variable: lowering.variables.indexOf(named.entity), store });
  return lowering.sites.add({
    site: {
      kind: 'assignment',
      name: named.name,
      span: (origin === 'macro' && invocation) || lowering.span({ first: named.node.first, after: node.after }),
      isInseparable,
      isInMacro: lowering.mode.loose || (origin !== 'source' && isPrivateToMacro(lowering, rootOf(named.place), invocation)),
      isPlaceholder: node.kind === 'assignment' && node.operator === '=' && isZero(item, node.right),
    },
    operator,
    target: targetKeyOf(lowering, named.entity, named.name),
    store: isRemovable && !isInseparable && mayBeCut(lowering, operator, named) ? store : undefined,
    written: isOwnCode(lowering, operator) ? store : undefined,
  });
}

export const targetKeyOf = ({ flow, variables }: Lowering, entity: Entity, name: string): string =>
  `${flow.index} ${variables.indexOf(entity)} ${name}`;

/** The text is an included file's, or the invocation also declares the variable or makes the whole function. */
function isPrivateToMacro(
  { item, definition, variables }: Lowering,
  variable: VariableIndex | undefined,
  invocation: Span | undefined,
): boolean {
  if (!invocation || item.tokens[definition.after - 1].invocation === invocation) return true;
  const declared = variable === undefined ? undefined : variables.all[variable].declaration?.span;
  return declared !== undefined && invocation.start <= declared.start && declared.start < invocation.end;
}

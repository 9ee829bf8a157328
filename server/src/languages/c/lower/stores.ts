// Assignments, increments, declarations, and the values that calls pass and return.

import { memoize } from '../../../base/memo';
import { UNKNOWN, UNSET } from '../../../graph/expression';
import type { VariableId } from '../../../graph/variables';
import type { Declaration, Declarator, Expression, ExpressionOf } from '../syntax/ast';
import { removalOf } from '../fix/safety';
import type { Store } from '../syntax/store';
import { commonInteger, INT, promoted } from '../integers';
import type { TokenRange } from '../syntax/tokens';
import type { CType } from '../../../ir/types';
import type { Cell, Variable, DraftSite } from './draft';
import { readDroppedWords } from './dropped';
import { addressOf, useLengths, valueOf } from './expressions';
import { elementsByCell } from './initializers';
import { isScalar } from './layout';
import type { Lowering } from './lowering';
import { unsequenced } from './order';
import { addOccurrence, currentValue, type Place, placeOf, read } from './places';
import { REASONS } from './reasons';
import { evaluatedNodes, identifiersIn, tokenAt, withoutCasts } from '../syntax/queries';
import { contentOf, converted, literal, operation, readsVariable, type Typed, unknown, type Value } from './values';
import { hasFileScope, isVariable } from './variables';

type StoreNode = ExpressionOf<'assignment' | 'increment'>;

export function lowerStore(lowering: Lowering, node: StoreNode, isValueUsed: boolean): Value {
  const place = placeOf(lowering, node.kind === 'assignment' ? node.left : node.operand);
  return lowering.asCondition(false, () => {
    if (!place || place.cells.length === 0) return storeInMemory(lowering, node, place);
    const isPostfix = node.kind === 'increment' && !node.prefix;
    const oldValue = isValueUsed && isPostfix ? lowering.capture(currentValue(place), node) : undefined;
    let values = storedValues(lowering, node, place);
    if (isValueUsed && !isPostfix) values = values.map((value) => lowering.capture(value, node));
    const site = addStoreSite(lowering, node, place, isValueUsed);
    place.cells.forEach(({ id }, index) => lowering.store(id, values[index], node, site));
    addOccurrence(lowering, place, { role: 'write' });
    return oldValue ?? (isScalar(place.node.type) ? values[0] : unknown(values));
  });
}

export function lowerDeclaration(lowering: Lowering, declaration: Declaration): void {
  useLengths(lowering, declaration.lengths);
  for (const declarator of declaration.declarators) {
    const { entity, initializer } = declarator;
    readDroppedWords(lowering, declarator);
    useLengths(lowering, declarator.lengths);
    lowering.account(declarator.nameToken);
    if (!isVariable(entity)) continue;
    const variable = declare(lowering, declarator);
    if (variable.key && (initializer || !declarator.isExtern)) {
      lowering.variables.use(variable.key).isDefined = true;
      if (!initializer) variable.initialValue ??= 'implicit';
    }
    if (initializer && entity.storage === 'static') initializeStaticLocal(lowering, declaration, declarator, initializer);
    else if (initializer) initialize(lowering, declaration, declarator, initializer);
    // After a `goto` that stays in its block, a variable comes to its declaration again with its value.
    else if (!variable.key && !lowering.hasLabel && !lowering.isFlowInsensitive) {
      for (const { id } of variable.cells) lowering.store(id, UNSET, declarator);
    }
    addDeclarationOccurrence(lowering, declarator, variable);
  }
}

export function declare(lowering: Lowering, { entity, nameToken }: Declarator, slot?: VariableId): Variable {
  const scope = lowering.span({ first: nameToken, after: lowering.scopeEnd });
  return lowering.variables.declare(entity, { span: lowering.span(tokenAt(nameToken)), scope }, slot);
}

export function addDeclarationOccurrence(lowering: Lowering, { entity, nameToken }: Declarator, owner: Variable): void {
  if (lowering.item.tokens[nameToken].origin === 'macro') return;
  const variable = isScalar(entity.type) ? owner.cells[0]?.id : undefined;
  lowering.addOccurrence(
    { name: entity.name, span: lowering.span(tokenAt(nameToken)), role: 'declaration', variable },
    { owner, type: entity.type },
  );
}

/** Stores an argument or a returned expression. A fix can put a zero in its place. */
export function pass(
  lowering: Lowering,
  kind: 'argument' | 'result',
  node: Expression,
  { value, type }: Typed,
  target: VariableId,
): void {
  const { item, definition } = lowering;
  let site: number | undefined;
  if (readsVariable(value)) {
    const store: Store = { item, definition, kind, node, type };
    const removal = removalAt(lowering, store, node.first - 1);
    site = lowering.addSite({ kind, name: kind, span: lowering.span(node), removal }, store);
  }
  const passed = converted({ value, type: node.type }, type);
  const isExported = definition.kind === 'function' && definition.declarator.entity.storage === 'external';
  if (kind === 'result' && isExported) lowering.requireSet([value]);
  if (kind === 'result') lowering.store(target, passed, node, site);
  else lowering.flow.assign(target, lowering.isFlowInsensitive ? unknown([passed]) : passed, lowering.span(node), { site });
}

function storeInMemory(lowering: Lowering, node: StoreNode, pinned: Place | undefined): Value {
  const operands = node.kind === 'assignment' ? [node.left, node.right] : [node.operand];
  const values = unsequenced(lowering, operands, (operand, index) => {
    if (index > 0) return valueOf(lowering, operand);
    return pinned ? UNKNOWN : addressOf(lowering, operand);
  });
  lowering.use(values, 'store', node);
  lowering.hazards.add('inexact');
  if (pinned) addOccurrence(lowering, pinned, { role: 'write' });
  return UNKNOWN;
}

/** One for each cell of the place. */
function storedValues(lowering: Lowering, node: StoreNode, place: Place): Value[] {
  const { type } = place.node;
  if (node.kind === 'increment')
    return [combined(node.operator[0], { value: currentValue(place), type }, { value: literal(1n), type: INT })];
  if (node.operator === '=') return cellValues(lowering, node.right, place.cells, type);
  const [left, right] = unsequenced(lowering, [node.left, node.right], (operand, index) =>
    index === 0 ? currentValue(place) : valueOf(lowering, operand),
  );
  const value = combined(node.operator.slice(0, -1), { value: left, type }, { value: right, type: node.right.type });
  return place.cells.map(() => value);
}

function combined(operator: string, left: Typed, right: Typed): Value {
  if (left.type.kind !== 'integer' || right.type.kind !== 'integer') return unknown([left.value, right.value]);
  const type = operator === '<<' || operator === '>>' ? promoted(left.type) : commonInteger(left.type, right.type);
  return converted({ value: operation(operator, [left, right], type), type }, left.type);
}

/** What each cell of an object of the type gets from the source. */
function cellValues(lowering: Lowering, source: Expression, cells: readonly Cell[], type: CType): Value[] {
  const copied = type.kind === 'struct' && source.type.kind === 'struct' ? placeOf(lowering, source) : undefined;
  if (copied?.cells.length === cells.length) {
    read(lowering, copied);
    return copied.cells.map(({ id }) => contentOf(id));
  }
  const elements = type.kind === 'struct' && source.kind === 'list' ? elementsByCell(lowering, source, cells) : undefined;
  if (elements) {
    return cells.map((cell) => {
      const element = elements.get(cell);
      return element ? converted({ value: valueOf(lowering, element), type: element.type }, cell.type) : UNKNOWN;
    });
  }
  const value = converted({ value: valueOf(lowering, source), type: source.type }, type);
  const shared = cells.length > 1 ? lowering.capture(value, source) : value;
  return cells.map(() => shared);
}

function addStoreSite(lowering: Lowering, node: StoreNode, place: Place, isValueUsed: boolean): number {
  const { item, definition } = lowering;
  const operator = node.kind === 'increment' && node.prefix ? node.first : place.node.after;
  const store: Store = { item, definition, kind: 'assignment', node };
  const stays = isValueUsed && node.kind === 'increment';
  const range: TokenRange = { first: place.node.first, after: node.after };
  return lowering.addSite(
    {
      kind: 'assignment',
      name: place.name,
      span: lowering.span(range),
      isInseparable: stays,
      isInMacro: !isOwnCode(lowering, operator) && !isWholeArgument(lowering, node, operator),
      isPlaceholder: node.kind === 'assignment' && node.operator === '=' && isZero(lowering, node.right),
      removal: stays ? cannotGo : removalAt(lowering, store, operator),
    },
    store,
    place.owner,
  );
}

function initialize(lowering: Lowering, declaration: Declaration, declarator: Declarator, initializer: Expression): void {
  const { item, definition } = lowering;
  const { entity, nameToken } = declarator;
  const variable = lowering.variables.of(entity);
  if (variable.cells.length === 0 || variable.cells.some(({ type }) => type.volatile)) {
    lowering.use([valueOf(lowering, initializer)], 'store', initializer);
    return variable.cells.forEach(({ id }) => lowering.store(id, UNKNOWN, initializer));
  }
  const values = cellValues(lowering, initializer, variable.cells, entity.type);
  const store: Store = { item, definition, kind: 'initializer', declaration, declarator };
  const range = { first: nameToken, after: declarator.after };
  const operator = initializer.first - 1;
  const site = lowering.addSite(
    {
      kind: 'initializer',
      name: entity.name,
      span: lowering.span(range),
      isInseparable: entity.threadLocal,
      isInMacro: !isOwnCode(lowering, operator),
      isPlaceholder: hasFileScope(entity) || isConstant(initializer),
      removal: entity.threadLocal ? cannotGo : removalAt(lowering, store, operator),
    },
    store,
    variable,
  );
  variable.cells.forEach(({ id }, index) => lowering.store(id, values[index], range, site));
}

/** It takes effect when the program starts, and not where it is written. */
function initializeStaticLocal(
  lowering: Lowering,
  declaration: Declaration,
  declarator: Declarator,
  initializer: Expression,
): void {
  const { item, definition } = lowering;
  const variable = lowering.variables.of(declarator.entity);
  const value = converted({ value: valueOf(lowering, initializer), type: initializer.type }, declarator.entity.type);
  const isCertain = value.kind === 'literal' && !lowering.mode.varied && !lowering.isFlowInsensitive;
  variable.initialValue = isCertain ? value.value : 'unknown';
  variable.stores.push({ item, definition, kind: 'initializer', declaration, declarator });
  if (!readsVariable(value)) return;
  for (const name of identifiersIn(item, initializer)) lowering.variables.pinName(name, REASONS.unanalysed);
}

/** A macro's body serves other places too, and its argument may be expanded several times or made a string. */
const isOwnCode = (lowering: Lowering, operator: number): boolean => lowering.isWrittenPlainly(operator) && !lowering.mode.loose;

/** It is written in a macro's argument, and every configuration expands it just here. */
function isWholeArgument({ item: { tokens }, mode }: Lowering, node: StoreNode, operator: number): boolean {
  const { start } = tokens[operator];
  if (mode.loose || mode.varied || [node.first, operator].some((token) => tokens[token].origin !== 'argument')) return false;
  return tokens.every((token, index) => index === operator || token.origin !== 'argument' || token.start !== start);
}

function removalAt(lowering: Lowering, store: Store, operator: number): DraftSite['removal'] {
  return isOwnCode(lowering, operator) ? memoize(() => removalOf(store)) : cannotGo;
}

const cannotGo: DraftSite['removal'] = () => 'impossible';

function isZero(lowering: Lowering, expression: Expression): boolean {
  const value = withoutCasts(expression);
  if (value.kind === 'assignment' && value.operator === '=') return isZero(lowering, value.right);
  if (value.kind === 'name') return value.entity?.kind === 'enumerator' && value.name.toLowerCase() === 'false';
  if (value.kind !== 'literal') return false;
  return value.value === 0n || /^(NULL|nullptr|false|0*\.0*[fl]?)$/i.test(lowering.item.tokens[value.first].text);
}

function isConstant(initializer: Expression): boolean {
  return !evaluatedNodes(initializer).some(
    (node) => node.kind === 'call' || (node.kind === 'name' && node.entity && isVariable(node.entity)),
  );
}

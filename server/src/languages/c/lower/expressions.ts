// Expressions. Effects become edges at once, and what is pure becomes a value that the consumer's edge reads.

import { UNKNOWN } from '../../../graph/expression';
import type { Node } from '../../../graph/flow-graph';
import type { Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects, isEffect } from '../syntax/effects';
import { mayCatchExceptions } from '../library/library';
import { lowerCall } from './calls';
import { readDroppedWords } from './dropped';
import type { Lowering } from './lowering';
import { inAnyOrder, unsequenced } from './order';
import { addOccurrence, placeOf, read } from './places';
import { REASONS } from './reasons';
import { lowerStatementExpression } from './statements';
import { lowerStore } from './stores';
import { evaluatedNodes, withoutParentheses } from '../syntax/queries';
import { constant, contentOf, converted, operation, readsVariable, unknown, type Value } from './values';
import { lowerLibraryMacro, lowerMissingMacro, withVariations } from './variations';

export function valueOf(lowering: Lowering, expression: Expression): Value {
  return lowering.plan.isVaried(expression) ? variedValueOf(lowering, expression) : plainValueOf(lowering, expression);
}

/** Of operands that are evaluated in no fixed order. */
export function valuesOf(lowering: Lowering, operands: readonly Expression[]): Value[] {
  return unsequenced(lowering, operands, (operand) => valueOf(lowering, operand));
}

/** Evaluates an expression whose value is not wanted. What it reads all the same stays in the program. */
export function discard(lowering: Lowering, expression: Expression): void {
  if (!lowering.plan.isVaried(expression)) return discardPlainly(lowering, expression);
  withVariations(lowering, expression, () => {
    discardPlainly(lowering, expression);
    return UNKNOWN;
  });
}

/** Leaves for one of two nodes, by the expression's truth. */
export function branchOn(lowering: Lowering, condition: Expression, whenTrue: Node, whenFalse: Node): void {
  const { flow } = lowering;
  const isPlain = !lowering.plan.isVaried(condition);
  if (isPlain && condition.kind === 'parenthesized') return branchOn(lowering, condition.operand, whenTrue, whenFalse);
  if (isPlain && condition.kind === 'unary' && condition.operator === '!')
    return branchOn(lowering, condition.operand, whenFalse, whenTrue);
  if (isPlain && condition.kind === 'binary' && isLogical(condition)) {
    const second = flow.newNode();
    if (condition.operator === '&&') branchOn(lowering, condition.left, second, whenFalse);
    else branchOn(lowering, condition.left, whenTrue, second);
    flow.current = second;
    return branchOn(lowering, condition.right, whenTrue, whenFalse);
  }
  useAsCondition(lowering, condition);
  flow.link(flow.current, whenTrue);
  flow.jump(whenFalse);
}

export function useAsCondition(lowering: Lowering, condition: Expression): void {
  readDroppedWords(lowering, condition);
  lowering.use([lowering.asCondition(true, () => valueOf(lowering, condition))], 'condition', condition);
}

export function useLengths(lowering: Lowering, lengths: readonly Expression[]): void {
  if (lengths.length === 0) return;
  for (const length of valuesOf(lowering, lengths)) lowering.use([length], 'effect', lengths[0]);
}

/** Finds an object without reading it, and pins the variable that it is part of. */
export function addressOf(lowering: Lowering, object: Expression): Value {
  const place = placeOf(lowering, object);
  if (place) {
    place.owner.pinned ??= REASONS.address;
    addOccurrence(lowering, place, { role: 'read' });
    return UNKNOWN;
  }
  if (!lowering.plan.isVaried(object)) {
    if (object.kind === 'parenthesized') return addressOf(lowering, object.operand);
    if (object.kind === 'member' && !object.arrow) return addressOf(lowering, object.operand);
    if (object.kind === 'member' || (object.kind === 'unary' && object.operator === '*'))
      return unknown([valueOf(lowering, object.operand)]);
    if (object.kind === 'index') return elementAddress(lowering, object);
    if (object.kind === 'call' || object.kind === 'literal') return unknown([valueOf(lowering, object)]);
  }
  if (object.kind !== 'cast' || object.operand.kind !== 'list') lowering.plan.distrust(object);
  lowering.use([valueOf(lowering, object)], 'store', object);
  return UNKNOWN;
}

const variedValueOf = (lowering: Lowering, expression: Expression): Value =>
  withVariations(lowering, expression, () => plainValueOf(lowering, expression));

function plainValueOf(lowering: Lowering, expression: Expression): Value {
  switch (expression.kind) {
    case 'name':
      return nameValue(lowering, expression);
    case 'literal':
      for (let token = expression.first; token < expression.after; token++) lowering.account(token);
      return constant(expression.value, expression.type);
    case 'parenthesized':
      return valueOf(lowering, expression.operand);
    case 'unary':
      return unaryValue(lowering, expression);
    case 'binary':
      return binaryValue(lowering, expression);
    case 'conditional':
      return conditionalValue(lowering, expression);
    case 'assignment':
    case 'increment':
      return lowerStore(lowering, expression, true);
    case 'call':
      return lowerCall(lowering, expression, true);
    case 'index':
    case 'member':
      return objectValue(lowering, expression);
    case 'cast':
      useLengths(lowering, expression.lengths);
      return converted({ value: valueOf(lowering, expression.operand), type: expression.operand.type }, expression.type);
    case 'list':
      return listValue(lowering, expression);
    case 'unevaluated':
      return sizeValue(lowering, expression);
    case 'selection':
      return selectionValue(lowering, expression);
    case 'statement-expression':
      lowerStatementExpression(lowering, expression);
      return UNKNOWN;
    case 'label-address':
      return UNKNOWN;
    case 'opaque':
      for (const entity of expression.names) lowering.variables.pin(entity, REASONS.macroArgument);
      return UNKNOWN;
  }
}

function discardPlainly(lowering: Lowering, expression: Expression): void {
  const { flow } = lowering;
  if (expression.kind === 'parenthesized' || (expression.kind === 'cast' && expression.type.kind === 'void')) {
    discard(lowering, expression.operand);
  } else if (expression.kind === 'assignment' || expression.kind === 'increment') {
    lowerStore(lowering, expression, false);
  } else if (expression.kind === 'call') {
    lowerCall(lowering, expression, false);
    lowerLibraryMacro(lowering, expression);
  } else if (expression.kind === 'binary' && expression.operator === ',') {
    discard(lowering, expression.left);
    discard(lowering, expression.right);
  } else if (expression.kind === 'binary' && isLogical(expression)) {
    const [right, end] = [flow.newNode(), flow.newNode()];
    if (expression.operator === '&&') branchOn(lowering, expression.left, right, end);
    else branchOn(lowering, expression.left, end, right);
    flow.current = right;
    discard(lowering, expression.right);
    flow.label(end);
  } else if (expression.kind === 'conditional') {
    meet(
      lowering,
      lowerArms(lowering, expression, (arm) => discard(lowering, arm)),
    );
  } else {
    lowering.use([plainValueOf(lowering, expression)], 'assumed', expression);
    lowerLibraryMacro(lowering, expression);
  }
}

const isLogical = ({ operator }: ExpressionOf<'binary'>): boolean => operator === '&&' || operator === '||';

/** Unlike operands, elements are evaluated one after another, so one may store to a local that another reads. */
function listValue(lowering: Lowering, { elements }: ExpressionOf<'list'>): Value {
  const lower = (element: Expression): Value => valueOf(lowering, element);
  const mayStore = (element: Expression): boolean =>
    evaluatedNodes(element).some(({ kind }) => kind === 'assignment' || kind === 'increment');
  const isTangled = elements.length > 1 && elements.some((element) => hasEffects(lowering.item, element) && mayStore(element));
  return unknown(isTangled ? inAnyOrder(lowering, elements, () => true, lower) : unsequenced(lowering, elements, lower));
}

function nameValue(lowering: Lowering, expression: ExpressionOf<'name'>): Value {
  const place = placeOf(lowering, expression);
  if (place) return read(lowering, place);
  const { name, entity, type } = expression;
  lowering.account(expression.first);
  if (entity?.kind === 'enumerator') return constant(entity.value, type);
  lowering.variables.escape(name, REASONS.unanalysed);
  if (!entity && mayCatchExceptions(name)) lowering.hazards.add('jumps between calls');
  if (!entity && lowering.item.undeclared === 'missing' && !expression.library) lowerMissingMacro(lowering, expression);
  return UNKNOWN;
}

function objectValue(lowering: Lowering, object: Expression): Value {
  const place = placeOf(lowering, object);
  if (place) return read(lowering, place);
  const isPartOfValue =
    object.kind === 'member' &&
    !object.arrow &&
    object.type.kind !== 'array' &&
    object.type.kind !== 'unknown' &&
    !['name', 'member', 'index', 'unary'].includes(withoutParentheses(object.operand).kind);
  const value = isPartOfValue ? unknown([valueOf(lowering, object.operand)]) : addressOf(lowering, object);
  if (!isEffect(object)) return value;
  lowering.use([value], 'effect', object);
  return UNKNOWN;
}

function elementAddress(lowering: Lowering, { left, right }: ExpressionOf<'index'>): Value {
  const hasPointer = [left, right].some(({ type }) => ['pointer', 'array', 'unknown'].includes(type.kind));
  // Without a pointer it is an element of a vector, which lies in the left operand itself.
  return unknown(
    unsequenced(lowering, [left, right], (operand) => (hasPointer || operand === right ? valueOf : addressOf)(lowering, operand)),
  );
}

function unaryValue(lowering: Lowering, expression: ExpressionOf<'unary'>): Value {
  const { operator, operand, type } = expression;
  if (operator === '&') return addressOf(lowering, operand);
  if (operator === '*') return objectValue(lowering, expression);
  return operation(operator, [{ value: valueOf(lowering, operand), type: operand.type }], type);
}

function binaryValue(lowering: Lowering, expression: ExpressionOf<'binary'>): Value {
  const { operator, left, right, type } = expression;
  if (operator === ',') {
    discard(lowering, left);
    return valueOf(lowering, right);
  }
  if (!isLogical(expression)) {
    const values = valuesOf(lowering, [left, right]);
    return operation(
      operator,
      [
        { value: values[0], type: left.type },
        { value: values[1], type: right.type },
      ],
      type,
    );
  }
  if (!hasEffects(lowering.item, right)) return unknown([valueOf(lowering, left), perhapsValueOf(lowering, right)]);
  const end = lowering.flow.newNode();
  branchOn(lowering, expression, end, end);
  lowering.flow.current = end;
  return UNKNOWN;
}

function conditionalValue(lowering: Lowering, expression: ExpressionOf<'conditional'>): Value {
  const { condition, then, otherwise, type } = expression;
  const arms = then ? [then, otherwise] : [otherwise];
  if (!arms.some((arm) => hasEffects(lowering.item, arm))) {
    return unknown([valueOf(lowering, condition), ...arms.map((arm) => perhapsValueOf(lowering, arm))]);
  }
  const values = then ? [] : [UNKNOWN];
  const ends = lowerArms(lowering, expression, (arm) => {
    values.push(converted({ value: valueOf(lowering, arm), type: arm.type }, type));
  });
  // Macros such as `getc` have many of these, whose value is simply unknown.
  const isUnknown = values.includes(UNKNOWN) && !values.some(readsVariable);
  const result = isUnknown ? undefined : lowering.variables.temporary();
  meet(lowering, ends, (index) => result !== undefined && lowering.flow.assign(result, values[index], lowering.span(expression)));
  return result === undefined ? UNKNOWN : contentOf(result);
}

/** Gives the nodes at which the two arms end. */
function lowerArms(
  lowering: Lowering,
  { condition, then, otherwise }: ExpressionOf<'conditional'>,
  lower: (arm: Expression) => void,
): Node[] {
  const { flow } = lowering;
  const starts = [flow.newNode(), flow.newNode()];
  branchOn(lowering, condition, starts[0], starts[1]);
  return [then, otherwise].map((arm, index) => {
    flow.current = starts[index];
    if (arm) lower(arm);
    return flow.current;
  });
}

function meet({ flow }: Lowering, ends: readonly Node[], finish?: (index: number) => void): void {
  const join = flow.newNode();
  ends.forEach((end, index) => {
    flow.current = end;
    finish?.(index);
    flow.link(flow.current, join);
  });
  flow.current = join;
}

const perhapsValueOf = (lowering: Lowering, expression: Expression): Value =>
  lowering.within({ unsure: true }, () => valueOf(lowering, expression));

/** Which arm is chosen is not worked out, so a fix keeps them all or none. */
function selectionValue(lowering: Lowering, expression: ExpressionOf<'selection'>): Value {
  const { control, arms } = expression;
  accountFor(lowering, control);
  if (!hasEffects(lowering.item, expression)) return unknown(arms.map((arm) => perhapsValueOf(lowering, arm)));
  lowering.flow.either(arms.map((arm) => () => lowering.use([perhapsValueOf(lowering, arm)], 'assumed', arm)));
  return UNKNOWN;
}

function sizeValue(lowering: Lowering, expression: ExpressionOf<'unevaluated'>): Value {
  const { operand, lengths } = expression;
  useLengths(lowering, lengths);
  if (!operand) return UNKNOWN;
  const mayHaveVariableLength =
    (operand.type.kind === 'array' || operand.type.kind === 'unknown') &&
    !['name', 'member', 'literal'].includes(withoutParentheses(operand).kind);
  if (mayHaveVariableLength)
    lowering.flow.optionally(() => lowering.use([perhapsValueOf(lowering, operand)], 'assumed', operand));
  else accountFor(lowering, operand);
  return UNKNOWN;
}

/** Code that is not evaluated neither reads nor writes. A function that it names is left to the audit. */
function accountFor(lowering: Lowering, operand: Expression): void {
  for (const node of evaluatedNodes(operand)) {
    if (node.kind === 'literal' || (node.kind === 'name' && node.entity?.kind !== 'function')) lowering.account(node.first);
  }
}

// Expressions. Effects become instructions at once, and what is pure becomes a value of the instruction that uses it.

import { isVariable } from '../../../ir/entity';
import type { BlockIndex, Value } from '../../../ir/ir';
import { addressOf, load, unknown, UNKNOWN } from '../../../ir/values';
import { mayCatchExceptions } from '../library/library';
import type { Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects, isEffect } from '../syntax/effects';
import { evaluatedNodes, withoutParentheses } from '../syntax/queries';
import { lowerMacroStatement, lowerUndeclaredName } from '../unparsed/unread-macros';
import { lowerCall } from './calls';
import type { Lowering, Mode } from './lowering';
import { constant, converted, operation } from './operators';
import { inAnyOrder, unsequenced } from './order';
import { namedPlaceOf, placeOf, read, readMemory } from './places';
import { lowerStatementExpression } from './statements';
import { lowerStore } from './stores';

/** Of operands that are evaluated in no fixed order. */
export function valuesOf(lowering: Lowering, operands: readonly Expression[]): Value[] {
  return unsequenced(lowering, operands, (operand) => valueOf(lowering, operand));
}

/** Leaves for one of two blocks, by the expression's truth. */
export function branchOn(lowering: Lowering, condition: Expression, whenTrue: BlockIndex, whenFalse: BlockIndex): void {
  const { flow } = lowering;
  if (condition.kind === 'parenthesized') return branchOn(lowering, condition.operand, whenTrue, whenFalse);
  if (condition.kind === 'unary' && condition.operator === '!') return branchOn(lowering, condition.operand, whenFalse, whenTrue);
  if (condition.kind === 'binary' && isLogical(condition)) {
    const second = flow.newBlock();
    if (condition.operator === '&&') branchOn(lowering, condition.left, second, whenFalse);
    else branchOn(lowering, condition.left, whenTrue, second);
    flow.enter(second);
    return branchOn(lowering, condition.right, whenTrue, whenFalse);
  }
  if (condition.kind === 'choice' && hasEffects(condition))
    return eachAlternative(lowering, condition, (alternative) => branchOn(lowering, alternative, whenTrue, whenFalse));
  flow.branch(conditionOf(lowering, condition), whenTrue, whenFalse, lowering.span(condition));
}

/** The value for a terminator to test. */
export function conditionOf(lowering: Lowering, condition: Expression): Value {
  lowering.readUnusedWords(condition);
  const value = lowering.asCondition(true, () => valueOf(lowering, condition));
  lowering.noteSurelyUsed([value]);
  return value;
}

export function useLengths(lowering: Lowering, lengths: readonly Expression[]): void {
  if (lengths.length === 0) return;
  for (const length of valuesOf(lowering, lengths)) lowering.use([length], 'effect', lengths[0]);
}

export function valueOf(lowering: Lowering, expression: Expression): Value {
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
    case 'choice':
      return choiceValue(lowering, expression);
    case 'statement-expression':
      lowerStatementExpression(lowering, expression);
      return UNKNOWN;
    case 'label-address':
      return UNKNOWN;
    case 'opaque':
      lowering.opaque('macro', expression, {
        captures: expression.names.filter(isVariable).map((entity) => lowering.variables.indexOf(entity)),
        names: expression.names.filter(({ kind }) => kind === 'function').map(({ name }) => name),
      });
      return UNKNOWN;
  }
}

/** Evaluates an expression whose value is not wanted. What it reads all the same stays in the program. */
export function discard(lowering: Lowering, expression: Expression): void {
  const { flow } = lowering;
  if (expression.kind === 'parenthesized' || (expression.kind === 'cast' && expression.type.kind === 'void')) {
    discard(lowering, expression.operand);
  } else if (expression.kind === 'assignment' || expression.kind === 'increment') {
    lowerStore(lowering, expression, false);
  } else if (expression.kind === 'call') {
    lowerCall(lowering, expression, false);
    lowerMacroStatement(lowering, expression);
  } else if (expression.kind === 'binary' && expression.operator === ',') {
    discard(lowering, expression.left);
    discard(lowering, expression.right);
  } else if (expression.kind === 'binary' && isLogical(expression)) {
    const [right, end] = [flow.newBlock(), flow.newBlock()];
    if (expression.operator === '&&') branchOn(lowering, expression.left, right, end);
    else branchOn(lowering, expression.left, end, right);
    flow.enter(right);
    discard(lowering, expression.right);
    flow.enter(end);
  } else if (expression.kind === 'conditional') {
    lowerArms(lowering, expression, (arm) => arm && discard(lowering, arm));
  } else if (expression.kind === 'choice') {
    eachAlternative(lowering, expression, (alternative) => discard(lowering, alternative));
  } else if (
    expression.kind === 'unary' &&
    expression.operator === '*' &&
    expression.operand.kind === 'increment' &&
    !isEffect(expression)
  ) {
    // In `*p++;` nothing is done with what is pointed at.
    lowerStore(lowering, expression.operand, false, { isRemovable: false });
  } else {
    lowering.use([valueOf(lowering, expression)], 'assumed', expression);
    lowerMacroStatement(lowering, expression);
  }
}

const isLogical = ({ operator }: ExpressionOf<'binary'>): boolean => operator === '&&' || operator === '||';

/** Unlike operands, elements are evaluated one after another, so one may store to a local that another reads. */
function listValue(lowering: Lowering, { elements }: ExpressionOf<'list'>): Value {
  const lower = (element: Expression): Value => valueOf(lowering, element);
  const mayStore = (element: Expression): boolean =>
    evaluatedNodes(element).some(({ kind }) => kind === 'assignment' || kind === 'increment');
  const isTangled = elements.length > 1 && elements.some((element) => hasEffects(element) && mayStore(element));
  return unknown(isTangled ? inAnyOrder(lowering, elements, () => true, lower) : unsequenced(lowering, elements, lower));
}

function nameValue(lowering: Lowering, expression: ExpressionOf<'name'>): Value {
  const { name, entity, type, library } = expression;
  // Programs for the 8051 shift a byte, and then take the bit that fell out from this register.
  if (name === 'CY' && (!entity || type.volatile)) lowering.hazards.add('works on registers');
  const named = namedPlaceOf(lowering, expression);
  if (named) return read(lowering, named);

  lowering.account(expression.first);
  if (entity?.kind === 'enumerator') return constant(entity.value, type);
  if (!entity && (mayCatchExceptions(name) || library?.traits.has('returnsTwice'))) lowering.hazards.add('jumps between calls');
  lowerUndeclaredName(lowering, expression);
  return { kind: 'symbol', name };
}

function objectValue(lowering: Lowering, object: Expression): Value {
  const named = namedPlaceOf(lowering, object);
  if (named) return read(lowering, named);

  const isPartOfValue =
    object.kind === 'member' &&
    !object.arrow &&
    object.type.kind !== 'array' &&
    object.type.kind !== 'unknown' &&
    !['name', 'member', 'index', 'unary'].includes(withoutParentheses(object.operand).kind);
  const value = isPartOfValue ? unknown([valueOf(lowering, object.operand)]) : readMemory(lowering, object);
  if (!isEffect(object)) return value;
  lowering.use([value], 'effect', object);
  return UNKNOWN;
}

function unaryValue(lowering: Lowering, expression: ExpressionOf<'unary'>): Value {
  const { operator, operand, type } = expression;
  if (operator === '&') return addressOf(placeOf(lowering, operand));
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
  if (!hasEffects(right)) return unknown([valueOf(lowering, left), perhapsValueOf(lowering, right)]);
  const end = lowering.flow.newBlock();
  branchOn(lowering, expression, end, end);
  lowering.flow.enter(end);
  return UNKNOWN;
}

function conditionalValue(lowering: Lowering, expression: ExpressionOf<'conditional'>): Value {
  const { condition, then, otherwise, type } = expression;
  const arms = then ? [then, otherwise] : [otherwise];
  if (!arms.some((arm) => hasEffects(arm))) {
    return unknown([valueOf(lowering, condition), ...arms.map((arm) => perhapsValueOf(lowering, arm))]);
  }
  const result = lowering.variables.temporary();
  lowerArms(lowering, expression, (arm) => {
    lowering.hold(result, arm ? converted({ value: valueOf(lowering, arm), type: arm.type }, type) : UNKNOWN, expression);
  });
  return load(lowering.variables.placeOf(result));
}

/** GNU's `a ?: b` has no first arm. */
function lowerArms(
  lowering: Lowering,
  { condition, then, otherwise }: ExpressionOf<'conditional'>,
  lower: (arm?: Expression) => void,
): void {
  const { flow } = lowering;
  const [whenTrue, whenFalse, end] = [flow.newBlock(), flow.newBlock(), flow.newBlock()];
  branchOn(lowering, condition, whenTrue, whenFalse);
  flow.enter(whenTrue);
  lower(then);
  flow.goto(end);
  flow.enter(whenFalse);
  lower(otherwise);
  flow.enter(end);
}

const perhapsValueOf = (lowering: Lowering, expression: Expression): Value =>
  lowering.within({ unsure: true }, () => valueOf(lowering, expression));

/** A fix keeps all of its text or none, so with an effect in one alternative, all that the others read stays. */
function choiceValue(lowering: Lowering, choice: ExpressionOf<'choice'>): Value {
  if (!hasEffects(choice))
    return lowering.within(IN_ALTERNATIVE, () =>
      unknown(choice.alternatives.map((alternative) => valueOf(lowering, alternative))),
    );
  eachAlternative(lowering, choice, (alternative) => lowering.use([valueOf(lowering, alternative)], 'assumed', alternative));
  return UNKNOWN;
}

const IN_ALTERNATIVE: Mode = { unsure: true, varied: true };

function eachAlternative(lowering: Lowering, choice: ExpressionOf<'choice'>, lower: (alternative: Expression) => void): void {
  lowering.within(IN_ALTERNATIVE, () => lowering.flow.either(choice.alternatives.map((alternative) => () => lower(alternative))));
}

/** Which arm is chosen is not worked out, so a fix keeps them all or none. */
function selectionValue(lowering: Lowering, expression: ExpressionOf<'selection'>): Value {
  const { control, arms } = expression;
  accountFor(lowering, control);
  if (!hasEffects(expression)) return unknown(arms.map((arm) => perhapsValueOf(lowering, arm)));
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

/** Code that is not evaluated neither reads nor writes. A function that it names counts as unparsed. */
function accountFor(lowering: Lowering, operand: Expression): void {
  for (const node of evaluatedNodes(operand)) {
    if (node.kind === 'literal' || (node.kind === 'name' && node.entity?.kind !== 'function')) lowering.account(node.first);
  }
}

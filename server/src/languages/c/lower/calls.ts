import type { Callee, Value, VariableIndex } from '../../../ir/ir';
import { addressOf, load, operandsOfPlace, unknown, UNKNOWN } from '../../../ir/values';
import { isFunction, NON_LOCAL_JUMPS, THREAD_CREATORS, THREAD_JOINERS } from '../library/library';
import { LIBRARY_MEMORY } from '../library/memory';
import type { Entity, Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import { functionNamedBy, withoutParentheses } from '../syntax/queries';
import { lowerMacroArguments, lowerUndeclaredName } from '../unparsed/unread-macros';
import { valueOf, valuesOf } from './expressions';
import type { Lowering } from './lowering';
import { inAnyOrder } from './order';
import { passArgument } from './stores';

type Call = ExpressionOf<'call'>;

export function lowerCall(lowering: Lowering, call: Call, isValueUsed: boolean): Value {
  const result = isValueUsed ? lowering.variables.temporary() : undefined;
  lowering.asCondition(false, () => {
    const callee = withoutParentheses(call.callee);
    if (lowering.mode.loose) return callMacro(lowering, call, result);
    if (callee.kind !== 'name' || (callee.entity && callee.entity.kind !== 'function'))
      return callPointer(lowering, call, result);

    const { name, entity, library } = callee;
    if (NON_LOCAL_JUMPS.has(name) || entity?.attributes.has('returns_twice')) lowering.hazards.add('jumps between calls');
    callByName(lowering, call, callee, result);
    if (!entity?.varies && (entity?.attributes.has('noreturn') || library?.traits.has('noReturn'))) lowering.jump();
  });
  return result === undefined ? UNKNOWN : load(lowering.variables.placeOf(result));
}

function callByName(lowering: Lowering, call: Call, callee: ExpressionOf<'name'>, result: VariableIndex | undefined): void {
  const { name, entity, library } = callee;
  const mayBeSystems = !entity || entity.storage === 'external';
  const isThreadCall = mayBeSystems && (THREAD_CREATORS.has(name) || THREAD_JOINERS.has(name));
  if (!entity && !isThreadCall && !(library && (isFunction(library) || library.traits.has('assertions'))))
    return callMacro(lowering, call, result);

  lowering.account(callee.first);
  if (isThreadCall) return callThreadFunction(lowering, call, name, result);
  if (entity && callee.unread) {
    lowerUndeclaredName(lowering, callee);
    return lowerMacroArguments(lowering, call, () => callDeclared(lowering, call, entity, result));
  }
  if (entity) return callDeclared(lowering, call, entity, result);
  const values = library?.traits.has('assertions') ? unsureValuesOf(lowering, call) : valuesOf(lowering, call.arguments);
  const memory = LIBRARY_MEMORY.has(name) && mayPrintAddress(lowering, call) ? undefined : LIBRARY_MEMORY.get(name);
  emitCall(lowering, call, { kind: 'outside', name, memory }, values, result);
}

/** What `%p` prints can be read back. */
const mayPrintAddress = ({ item }: Lowering, { first, after }: Call): boolean =>
  item.tokens.slice(first, after).some(({ text }) => /%[-#$\d]*p/.test(text));

function emitCall(
  lowering: Lowering,
  call: Call,
  callee: Callee,
  values: readonly Value[],
  result: VariableIndex | undefined,
): void {
  lowering.flow.emit({ kind: 'call', callee, arguments: values, result, span: lowering.span(call) });
  lowering.noteSurelyUsed(callee.kind === 'pointer' ? [callee.value, ...values] : values);
}

function callDeclared(lowering: Lowering, call: Call, { name, type }: Entity, result: VariableIndex | undefined): void {
  const parameters = type.kind === 'function' ? type.parameters : undefined;
  const count = Math.min(parameters?.length ?? Infinity, call.arguments.length);
  const values = valuesOf(lowering, call.arguments);
  const passed = call.arguments
    .slice(0, count)
    .map((argument, index) =>
      passArgument(lowering, argument, { value: values[index], type: parameters?.[index] ?? { kind: 'unknown' } }),
    );
  lowering.use(values.slice(count), 'effect', call);

  const emit = (): void => emitCall(lowering, call, { kind: 'declared', name }, passed, result);
  if (!lowering.isFlowInsensitive) emit();
  else lowering.flow.either([emit, () => result !== undefined && lowering.hold(result, UNKNOWN, call)]);
}

function callPointer(lowering: Lowering, call: Call, result: VariableIndex | undefined): void {
  const [value, ...values] = valuesOf(lowering, [call.callee, ...call.arguments]);
  emitCall(lowering, call, { kind: 'pointer', value }, values, result);
}

/** What may be a macro may evaluate each argument any number of times, and store to those that are variables. */
function callMacro(lowering: Lowering, call: Call, result: VariableIndex | undefined): void {
  lowerMacroArguments(lowering, call, () => {
    const value = valueOf(lowering, call.callee);
    const callee: Callee = value.kind === 'symbol' ? { kind: 'outside', name: value.name } : { kind: 'pointer', value };
    emitCall(lowering, call, callee, unsureValuesOf(lowering, call, withAddress), result);
  });
  lowering.hazards.add('approximates');
}

/** A macro may store to an element or to what a pointer leads to, or keep its address. */
const withAddress = (value: Value): Value =>
  value.kind === 'load' && operandsOfPlace(value.place).length > 0 ? unknown([value, addressOf(value.place)]) : value;

function unsureValuesOf(lowering: Lowering, call: Call, widen = (value: Value): Value => value): Value[] {
  const lower = (argument: Expression): Value => widen(valueOf(lowering, argument));
  const haveEffects = call.arguments.some((argument) => hasEffects(argument));
  const values = lowering.within({ unsure: true }, () =>
    haveEffects ? inAnyOrder(lowering, call.arguments, () => true, lower) : call.arguments.map(lower),
  );
  return values.map((value) => unknown([value]));
}

/** The call itself is one of the library. A spawn or a join follows it, where its operands are plain. */
function callThreadFunction(lowering: Lowering, call: Call, name: string, result: VariableIndex | undefined): void {
  const { flow } = lowering;
  const span = lowering.span(call);
  const positions = THREAD_CREATORS.get(name);
  const argument = positions && call.arguments[positions.routine];
  const routine = argument && functionNamedBy(argument);
  const operands = routine ? call.arguments.filter((other) => other !== argument) : call.arguments;
  emitCall(lowering, call, { kind: 'outside', name }, valuesOf(lowering, operands), result);

  if (routine) {
    lowering.account(routine.first);
    const address = withoutParentheses(call.arguments[positions.handle]);
    const handle = address.kind === 'unary' && address.operator === '&' ? handleOf(lowering, address.operand) : undefined;
    // Creating a thread can fail.
    flow.optionally(() => flow.emit({ kind: 'spawn', callee: routine.name, handle, span }));
  } else if (!positions && call.arguments.length > 0) {
    const handle = handleOf(lowering, call.arguments[0]);
    if (handle !== undefined) flow.emit({ kind: 'join', handle, span });
  }
}

function handleOf(lowering: Lowering, expression: Expression): VariableIndex | undefined {
  const node = withoutParentheses(expression);
  return node.kind === 'name' && node.entity?.kind === 'variable' && !lowering.isFlowInsensitive
    ? lowering.variables.indexOf(node.entity)
    : undefined;
}

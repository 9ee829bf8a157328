import { UNKNOWN } from '../../../graph/expression';
import type { Entity, Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import { isFunction, NON_LOCAL_JUMPS, THREAD_CREATORS, THREAD_JOINERS } from '../library/library';
import type { Cell } from './draft';
import { valueOf, valuesOf } from './expressions';
import { isScalar } from './layout';
import type { Lowering } from './lowering';
import { inAnyOrder, unsequenced } from './order';
import { placeOf } from './places';
import { REASONS } from './reasons';
import { pass } from './stores';
import { covers, withoutCasts, withoutParentheses } from '../syntax/queries';
import { contentOf, unknown, type Value } from './values';
import { lowerMissingMacro } from './variations';

type Call = ExpressionOf<'call'>;

export function lowerCall(lowering: Lowering, call: Call, isValueUsed: boolean): Value {
  return lowering.asCondition(false, () => {
    const callee = withoutParentheses(call.callee);
    const isVaried = lowering.plan.isVaried(callee) || lowering.plan.isVaried(call.callee);
    if (isVaried || lowering.mode.loose) return callMacro(lowering, call);
    if (callee.kind !== 'name' || (callee.entity && callee.entity.kind !== 'function')) return callUnknown(lowering, call);
    const { name, entity } = callee;
    if (NON_LOCAL_JUMPS.has(name) || entity?.attributes.has('returns_twice')) lowering.hazards.add('jumps between calls');
    const value = callByName(lowering, call, callee, isValueUsed);
    if (neverReturns(callee)) lowering.jump();
    return value;
  });
}

function callByName(lowering: Lowering, call: Call, callee: ExpressionOf<'name'>, isValueUsed: boolean): Value {
  const { name, entity, library } = callee;
  const mayBeSystems = !entity || entity.storage === 'external';
  if (mayBeSystems && THREAD_CREATORS.has(name)) return createThread(lowering, call, name);
  if (mayBeSystems && THREAD_JOINERS.has(name)) return joinThread(lowering, call);
  if (entity) return callDeclared(lowering, call, callee, entity, isValueUsed);
  if (library && isFunction(library)) return callUnknown(lowering, call);
  return library?.traits.has('assertions') ? assert(lowering, call) : callMacro(lowering, call);
}

function neverReturns({ entity, library }: ExpressionOf<'name'>): boolean {
  return !entity?.varies && (entity?.attributes.has('noreturn') || library?.traits.has('noReturn')) === true;
}

/** A call that linking turns into one of unknown code, unless the function is defined. */
function callDeclared(lowering: Lowering, call: Call, callee: Expression, entity: Entity, isValueUsed: boolean): Value {
  const { flow, variables } = lowering;
  const type = entity.type.kind === 'function' ? entity.type : undefined;
  const count = Math.min(type?.parameters?.length ?? Infinity, call.arguments.length);
  const values = valuesOf(lowering, call.arguments);
  const passed = call.arguments.slice(0, count).map((argument, index) => {
    const temporary = variables.temporary();
    pass(
      lowering,
      'argument',
      argument,
      { value: values[index], type: type?.parameters?.[index] ?? { kind: 'unknown' } },
      temporary,
    );
    return temporary;
  });
  lowering.use(values.slice(count), 'effect', call);
  lowering.account(callee.first);
  recordCall(lowering, entity.name, count);

  const span = lowering.span(call);
  const result = isValueUsed ? variables.temporary() : undefined;
  const append = (): void => flow.call({ callee: entity.name, arguments: passed, result, seemsToReturn: true, span });
  if (!lowering.isFlowInsensitive) append();
  else flow.either([append, () => result !== undefined && flow.assign(result, UNKNOWN, span)]);
  return result === undefined ? UNKNOWN : contentOf(result);
}

function recordCall({ variables, definition }: Lowering, name: string, arity: number): void {
  const use = variables.use(name);
  if (use.arity !== undefined && use.arity !== arity) use.escapes ??= REASONS.unanalysed;
  use.arity = arity;
  use.isReferenced ||= definition.kind !== 'function' || definition.declarator.entity.name !== name;
}

/** What it does to statics is left to the thread of unknown code. */
function callUnknown(lowering: Lowering, call: Call, operands: readonly Expression[] = call.arguments): Value {
  lowering.use(
    unsequenced(lowering, [call.callee, ...operands], (operand) => valueOf(lowering, operand)),
    'effect',
    call,
  );
  return UNKNOWN;
}

/** It may evaluate each argument any number of times, and store to those that are variables. */
function callMacro(lowering: Lowering, call: Call): Value {
  const callee = withoutParentheses(call.callee);
  const isMissing = lowering.item.undeclared === 'missing' && callee.kind === 'name' && !callee.entity && !callee.library;
  const written: Cell[] = [];
  for (const argument of call.arguments) {
    const place = placeOf(lowering, argument);
    if (!place && lowering.plan.isVaried(argument)) lowering.plan.distrust(argument);
    else if (place && (isMissing || !isScalar(argument.type))) place.owner.pinned ??= REASONS.macroArgument;
    else for (const cell of place?.cells ?? []) written.push(cell);
  }
  lowering.use([valueOf(lowering, call.callee)], 'effect', call);
  useUnsurely(lowering, call);
  lowering.mayWrite(written, call);
  if (isMissing && hasEffectsInArguments(lowering, call)) lowerMissingMacro(lowering, call);
  lowering.hazards.add('inexact');
  return UNKNOWN;
}

function assert(lowering: Lowering, call: Call): Value {
  useUnsurely(lowering, call);
  return UNKNOWN;
}

const hasEffectsInArguments = ({ item }: Lowering, call: Call): boolean =>
  call.arguments.some((argument) => hasEffects(item, argument));

function useUnsurely(lowering: Lowering, call: Call): void {
  const lower = (argument: Expression): Value => valueOf(lowering, argument);
  const values = lowering.within({ unsure: true }, () =>
    hasEffectsInArguments(lowering, call) ? inAnyOrder(lowering, call.arguments, () => true, lower) : call.arguments.map(lower),
  );
  lowering.use([unknown(values)], 'effect', call);
}

function createThread(lowering: Lowering, call: Call, creator: string): Value {
  const positions = THREAD_CREATORS.get(creator);
  const argument = positions && call.arguments[positions.routine];
  const routine = argument && functionNamedBy(lowering, argument);
  if (!routine) return callUnknown(lowering, call);
  callUnknown(
    lowering,
    call,
    call.arguments.filter((other) => other !== argument),
  );
  lowering.account(routine.first);
  const use = lowering.variables.use(routine.name);
  use.isSpawned = true;
  use.isReferenced = true;
  const address = withoutParentheses(call.arguments[positions.handle]);
  const handle = address.kind === 'unary' && address.operator === '&' ? lowering.threads.handleOf(address.operand) : undefined;
  // Creating a thread can fail.
  lowering.flow.optionally(() =>
    lowering.flow.append({ kind: 'spawn', callee: routine.name, arguments: [], handle, span: lowering.span(call) }),
  );
  return UNKNOWN;
}

function joinThread(lowering: Lowering, call: Call): Value {
  callUnknown(lowering, call);
  const handle = call.arguments.length > 0 ? lowering.threads.handleOf(call.arguments[0]) : undefined;
  if (handle !== undefined) lowering.flow.append({ kind: 'join', handle, span: lowering.span(call) });
  return UNKNOWN;
}

function functionNamedBy({ item }: Lowering, argument: Expression): ExpressionOf<'name'> | undefined {
  if (item.variations.some((variation) => covers(argument, variation))) return undefined;
  let named = withoutCasts(argument);
  if (named.kind === 'unary' && named.operator === '&') named = withoutCasts(named.operand);
  return named.kind === 'name' && named.entity?.kind === 'function' ? named : undefined;
}

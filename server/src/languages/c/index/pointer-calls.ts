// Where calls take pointers.

import type { CType } from '../../../ir/types';
import { BYTES, MEMORY, parameterKey, resultKey } from '../../../project/keys';
import { CALLS_BACK_WITH, COPIES_BLOCK, IGNORES_POINTERS } from '../library/memory';
import type { ExpressionOf } from '../syntax/ast';
import { functionNamedBy, withoutCasts, withoutParentheses } from '../syntax/queries';
import { calleeOfType, functionBehind, type FunctionType, isUntyped, pointeeOf, recordBehind } from './pointees';
import type { PointerFlow } from './pointer-flow';

type Call = ExpressionOf<'call'>;

const UNTYPED: CType = { kind: 'unknown' };

/** The name of the function, or one for all those of the pointer's type. Without a prototype it may be any function. */
export function calleeOf(call: Call): string {
  const callee = withoutParentheses(call.callee);
  if (callee.kind === 'name' && (!callee.entity || callee.entity.kind === 'function'))
    return callee.name.replace(/^__builtin_/, '');
  const type = functionBehind(callee.type);
  return type?.parameters ? calleeOfType(type) : '?';
}

export function moveArguments(flow: PointerFlow, call: Call): void {
  const callee = calleeOf(call);
  const named = withoutParentheses(call.callee);
  if (named.kind === 'name') flow.explained.add(named);
  const result = recordBehind(call.type);
  if (result) flow.move([callee === 'va_arg' ? MEMORY : resultKey(callee)], result);
  if (callee === 'va_arg') return flow.move([MEMORY], pointeeOf(call.type) ?? MEMORY);
  // The project's own definitions show what a macro of this name is for.
  if (IGNORES_POINTERS.has(callee) || flow.item.tokens[named.first].fallback) ignorePointers(flow, callee, call.arguments.length);
  if (COPIES_BLOCK.has(callee) && isCopyOfRecord(call)) return;

  const callback = call.arguments.map(functionNamedBy).find(Boolean);
  const data = callback && CALLS_BACK_WITH.get(callee);
  if (callback && data) {
    for (const [argument, parameter] of data)
      flow.convert(call.arguments[argument] ?? callback, UNTYPED, [parameterKey(callback.name, parameter)]);
    flow.move([resultKey(callback.name)], MEMORY);
    flow.facts.add('holdsPointers', resultKey(callee));
    if (callee === 'bsearch') flow.convert(call.arguments[1] ?? callback, UNTYPED, [resultKey(callee)]);
    return void flow.explained.add(callback);
  }
  const type = functionBehind(call.callee.type);
  const words = flow.item.tokens.slice(call.first, call.after);
  const printsAddress = words.some(({ kind, text }) => kind === 'string' && /%[-#$\d]*p/.test(text));
  const takesData = callback && !words.some(({ text }) => text === 'sizeof');
  call.arguments.forEach((argument, index) => {
    const declared = type?.parameters?.[index];
    if (!declared && printsAddress) return;
    const place = parameterKey(callee, declared || !type?.variadic ? index : '...');
    flow.pass(argument, declared ?? (isUntyped(argument.type) || !recordBehind(argument.type) ? UNTYPED : argument.type), place);
    if (!takesData || (declared && !isUntyped(declared))) return;
    functionBehind(callback.type)?.parameters?.forEach((parameter, at) => {
      if (isUntyped(parameter)) flow.facts.add('handsBack', place, parameterKey(callback.name, at));
    });
  });
}

/** A call of `caller` may go to `callee`. */
export function linkCallee(flow: PointerFlow, caller: string, callee: string, { parameters = [], result }: FunctionType): void {
  if (caller === callee) return;
  const isFollowed = (type: CType): boolean => isUntyped(type) || recordBehind(type) !== undefined;
  if (IGNORES_POINTERS.has(callee)) ignorePointers(flow, callee, parameters.length);
  parameters.forEach((type, index) => {
    if (!isFollowed(type)) return;
    flow.facts.add('holdsPointers', parameterKey(caller, index));
    flow.move([parameterKey(caller, index)], parameterKey(callee, index));
  });
  if (!isFollowed(result)) return;
  flow.facts.add('holdsPointers', resultKey(caller));
  flow.move([resultKey(callee)], resultKey(caller));
}

function ignorePointers({ facts }: PointerFlow, callee: string, arity: number): void {
  facts.add('ignoresPointers', resultKey(callee));
  for (let index = 0; index < arity; index++) facts.add('ignoresPointers', parameterKey(callee, index));
}

function isCopyOfRecord({ arguments: values }: Call): boolean {
  const [to, from] = values.slice(0, 2).map((value) => pointeeOf(withoutCasts(value).type));
  return to !== undefined && to !== BYTES && to === from;
}

// Where calls take pointers.

import { keyOfRecord } from '../../../ir/members';
import type { CType } from '../../../ir/types';
import { BYTES, isIndirect, MEMORY, parameterKey, resultKey } from '../../../project/keys';
import { libraryName } from '../library/library';
import { CALLS_BACK_WITH, COPIES_BLOCK, IGNORES_POINTERS } from '../library/memory';
import type { Expression, ExpressionOf } from '../syntax/ast';
import { looksLikeMacro } from '../syntax/keywords';
import { evaluatedNodes, functionNamedBy, withoutCasts, withoutParentheses } from '../syntax/queries';
import {
  calleeOfType,
  functionBehind,
  type FunctionType,
  holdsPointer,
  isUntyped,
  pointeeOf,
  recordBehind,
  withoutArrays,
} from './pointees';
import type { PointerFlow } from './pointer-flow';

type Call = ExpressionOf<'call'>;

export const UNTYPED: CType = { kind: 'unknown' };
const BUILT_IN = '__builtin_';

/** The name of the function, or one for all those of the pointer's type. Without a prototype it may be any function. */
export function calleeOf(call: Call): string {
  const callee = withoutParentheses(call.callee);
  if (callee.kind === 'name' && (!callee.entity || callee.entity.kind === 'function'))
    return callee.name.startsWith(BUILT_IN) ? callee.name.slice(BUILT_IN.length) : callee.name;
  const type = functionBehind(callee.type);
  return type?.parameters ? calleeOfType(type) : '?';
}

export function moveArguments(flow: PointerFlow, call: Call): void {
  const callee = calleeOf(call);
  const named = withoutParentheses(call.callee);
  if (named.kind === 'name') flow.explained.add(named);
  const result = recordBehind(call.type);
  const isOfLibc = libraryName(callee) !== undefined;
  const mayBeAnything = callee === '?' || looksLikeMacro(callee);
  if (isOfLibc || mayBeAnything || (result && !isIndirect(callee))) flow.facts.add('handlesBytes', resultKey(callee));
  if (result) flow.move([callee === 'va_arg' ? MEMORY : resultKey(callee)], result);
  if (callee === 'va_arg') return flow.move([MEMORY], pointeeOf(call.type) ?? MEMORY);
  // The project's own definitions show what a macro of this name is for.
  if (IGNORES_POINTERS.has(callee) || (flow.item.tokens[named.first].fallback && looksLikeMacro(callee)))
    ignorePointers(flow, callee, call.arguments.length);
  if (COPIES_BLOCK.has(callee) && isCopyOfRecord(call)) return;

  const position = call.arguments.findIndex((argument) => functionBehind(withoutCasts(argument).type)?.parameters);
  const callback = position < 0 ? undefined : callbackOf(call.arguments[position]);
  const data = CALLS_BACK_WITH.get(callee);
  if (callback && data) {
    for (const [argument, parameter] of data)
      flow.convert(call.arguments[argument] ?? call.callee, UNTYPED, [parameterKey(callback.name, parameter)]);
    flow.move([resultKey(callback.name)], MEMORY);
    flow.facts.add('holdsPointers', resultKey(callee));
    if (callee === 'bsearch') flow.convert(call.arguments[1] ?? call.callee, UNTYPED, [resultKey(callee)]);
    return void flow.explained.add(functionNamedBy(call.arguments[position]) ?? named);
  }
  const type = functionBehind(call.callee.type);
  const words = flow.item.tokens.slice(call.first, call.after);
  const printsAddress = words.some(({ kind, text }) => kind === 'string' && /%[-#$\d]*p(?![A-Za-z])/.test(text));
  const hasSize = words.some(({ text }) => text === 'sizeof');
  const sized = hasSize ? recordsMeasuredIn(call) : [];
  const takesData = callback && !hasSize && !IGNORES_POINTERS.has(callee);
  call.arguments.forEach((argument, index) => {
    const declared = type?.parameters?.[index];
    if (!declared && printsAddress && (isOfLibc || !hasSize)) return;
    const place = parameterKey(callee, declared || !type?.variadic ? index : '...');
    flow.pass(argument, declared ?? (isUntyped(argument.type) || !recordBehind(argument.type) ? UNTYPED : argument.type), place);
    // A pointer to a function may come from anywhere, and one that is told an object's size is there to get at its bytes.
    if (isIndirect(callee) && sized.length > 0 && (!declared || isUntyped(declared)) && call.type.kind !== 'pointer')
      flow.move(
        flow.sourcesOf(withoutCasts(argument)).filter((source) => sized.includes(source)),
        BYTES,
      );
    const hasLength = hasSize || mayBeLength(call.arguments[index + 1]);
    const isKnownObject = (declared && !isUntyped(declared)) || isAddress(argument) || 'record' in argument.type;
    if (
      (holdsPointer(argument.type) || holdsPointer(withoutCasts(argument).type)) &&
      (hasLength || (!isIndirect(callee) && (isOfLibc || mayBeAnything || isKnownObject)))
    )
      flow.facts.add('handlesBytes', place);
    // Without a prototype, only its place after the callback shows which argument is the callback's.
    if (!takesData || (declared ? !isUntyped(declared) : index !== position + 1)) return;
    callback.type.parameters?.forEach((parameter, at) => {
      if (isUntyped(parameter)) flow.facts.add('handsBack', place, parameterKey(callback.name, at));
    });
  });
}

/** A flag, such as `true` or an enumerator, is none. */
export function mayBeLength(argument: Expression | undefined): boolean {
  const inner = argument && withoutCasts(argument);
  if (inner?.kind === 'literal' && inner.value !== undefined) return inner.value > 1n;
  return argument?.type.kind === 'integer' && !(inner?.kind === 'name' && inner.entity?.kind === 'enumerator');
}

function isAddress(argument: Expression): boolean {
  const inner = withoutCasts(argument);
  return inner.type.kind === 'array' || (inner.kind === 'unary' && inner.operator === '&');
}

export const recordsMeasuredIn = (root: Expression): string[] =>
  evaluatedNodes(root).flatMap(
    (node) => (node.kind === 'unevaluated' && keyOfRecord(withoutArrays(node.named ?? node.operand?.type ?? node.type))) || [],
  );

function callbackOf(argument: Expression): { name: string; type: FunctionType } {
  const type = functionBehind(withoutCasts(argument).type) as FunctionType;
  return { name: functionNamedBy(argument)?.name ?? calleeOfType(type), type };
}

/** A call of `caller` may go to `callee`. */
export function linkCallee(flow: PointerFlow, caller: string, callee: string, { parameters = [], result }: FunctionType): void {
  if (caller === callee) return;
  if (IGNORES_POINTERS.has(callee)) ignorePointers(flow, callee, parameters.length);
  parameters.forEach((type, index) => {
    if (!holdsPointer(type)) return;
    flow.facts.add('holdsPointers', parameterKey(caller, index));
    flow.move([parameterKey(caller, index)], parameterKey(callee, index));
  });
  if (!holdsPointer(result)) return;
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

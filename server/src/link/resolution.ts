// What each name turns out to mean in the whole program: whether a static is tracked, and where a call goes.

import type { Hazard } from '../ir/ir';
import { CALLED_BY_SYSTEM, INERT_ON_FUNCTIONS } from '../memory/attributes';
import { REASONS } from '../memory/reasons';
import { memoryOfStatic, type StaticMemory } from '../memory/statics';
import type { Usage } from '../memory/usage';
import type { ParameterEffect } from './parameters';

/** A function is `pinned` too, in case faulty code takes its name for a variable. */
export interface Resolution extends StaticMemory {
  readonly symbol: string;
  /** Of a static: a header may hold its initialiser. */
  readonly inHeader?: boolean;
  /** Of a function with one definition. */
  readonly definition?: CallTarget;
  readonly parameters?: readonly ParameterEffect[];
  /** Of a function: it is the `main` that nothing but the system calls. */
  readonly runsOnce?: boolean;
  /** Of a function: only the analysed code calls it, by name, and no header declares it. */
  readonly isOnlyCalled?: boolean;
}

export interface CallTarget {
  readonly parameterCount: number;
  /** The configurations that have it, and the file whose macros they speak of. */
  readonly conditions: readonly string[];
  readonly path?: string;
  /** Some build has another definition. */
  readonly isReplaceable: boolean;
}

export function targetOf(usage: Usage): CallTarget | undefined {
  const parameterCount = soleParameterCount(usage);
  return parameterCount === undefined
    ? undefined
    : { parameterCount, conditions: usage.definition?.conditions ?? [], path: usage.path, isReplaceable: isReplaceable(usage) };
}

/** In every configuration that has the caller, the call goes to this definition. */
export const isSureCall = (target: CallTarget | undefined, arity: number, given: readonly string[], path: string): boolean =>
  target?.parameterCount === arity &&
  !target.isReplaceable &&
  target.conditions.every((each) => target.path === path && given.includes(each));

export function resolve(
  usage: Usage,
  hazards: ReadonlySet<Hazard>,
  effectsOf: (callee: Usage) => readonly ParameterEffect[],
): Resolution {
  const { symbol, entity, variable } = usage;
  if (entity ? entity.kind === 'variable' : variable?.isStaticLocal)
    return { symbol, inHeader: entity?.inHeader, ...memoryOfStatic(usage, hazards) };
  const definition = targetOf(usage);
  return {
    symbol,
    pinned: REASONS.varies,
    isHandle: false,
    definition,
    parameters: definition && effectsOf(usage),
    runsOnce: symbol === 'main' && usage.arity === undefined && !usage.isSpawned && !isCallback(usage),
    isOnlyCalled: symbol !== 'main' && !entity?.inHeader && !usage.isSpawned && !isCallback(usage),
  };
}

/** Unknown code may call the function. It may call one that nothing else does, so that its code is analysed too. */
export function isCallback(usage: Usage): boolean {
  const { symbol, linkage, arity } = usage;
  const parameterCount = soleParameterCount(usage);
  if (parameterCount === undefined || usage.escapes || (arity ?? parameterCount) !== parameterCount) return true;
  if (symbol === 'main') return false;
  if (linkage.isOpen || usage.references === 0 || isReplaceable(usage)) return true;
  return hasAttribute(usage, (name) => CALLED_BY_SYSTEM.has(name)) || usage.isSystemName || usage.isMentionedElsewhere;
}

const soleParameterCount = ({ definitions, definition }: Usage): number | undefined =>
  definitions === 1 ? definition?.parameterCount : undefined;

/** An attribute or a pragma that is not understood may do what `weak` does. */
function isReplaceable(usage: Usage): boolean {
  const isUnknown = (name: string): boolean => !INERT_ON_FUNCTIONS.has(name) && !CALLED_BY_SYSTEM.has(name);
  return (
    !usage.entity ||
    usage.entity.varies ||
    hasAttribute(usage, isUnknown) ||
    usage.linkage.files.some((file) => file.hasUnknownPragma)
  );
}

function hasAttribute({ entity }: Usage, test: (name: string) => boolean): boolean {
  return entity !== undefined && entity.attributes.size > 0 && [...entity.attributes].some(test);
}

import { memoize } from '../../../base/memo';
import type { VariableId } from '../../../graph/variables';
import type { Domain } from '../behaviour';

/** The variables whose values are known. Any other may hold anything. */
export type KnownValues = ReadonlyMap<VariableId, bigint>;

export const NO_VALUES: KnownValues = new Map();

export const VALUES: Domain<KnownValues> = {
  keyOf: memoize((values: KnownValues) => [...values].sort(([a], [b]) => a - b).join(' ')),
  join: (first, second) => keeping(first, (variable) => first.get(variable) === second.get(variable)),
  isBelow(lower, upper) {
    for (const [variable, value] of upper) if (lower.get(variable) !== value) return false;
    return true;
  },
};

export function keeping(values: KnownValues, isKept: (variable: VariableId) => boolean): KnownValues {
  const kept = [...values].filter(([variable]) => isKept(variable));
  return kept.length === values.size ? values : new Map(kept);
}

export function withValue(values: KnownValues, variable: VariableId, value: bigint | undefined): KnownValues {
  if (values.get(variable) === value) return values;
  const changed = new Map(values);
  if (value === undefined) changed.delete(variable);
  else changed.set(variable, value);
  return changed;
}

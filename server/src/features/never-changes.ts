// A tested variable that all its assignments set to one constant. A static's may be in any procedure, so no rule's cache can hold this.

import { groupBy } from '../base/collections';
import { memoize } from '../base/memo';
import { type Assign, edgesOf, type Procedure, type Program, type Site } from '../graph/flow-graph';
import { isGlobal } from '../graph/variables';
import type { Translation } from '../languages/language';
import type { Match } from '../rules/rule';
import { MOST_RELATED } from '../rules/support/useless-assignment';
import { locate } from './locations';

/** What turns a `copy-constant` into a suspect, if it is one. The spans are offsets in their files. */
export function neverChanges(
  translation: Translation,
  procedure: Procedure,
  { message, variable: name, tested }: Match,
): Pick<Match, 'suspect' | 'message' | 'related'> | undefined {
  if (!tested) return undefined;
  const { variable, value } = tested;
  // A parameter also has what its callers pass.
  if (!isGlobal(variable) && variable <= procedure.parameterCount) return undefined;
  const stores = (isGlobal(variable) ? storesToGlobals(translation.program) : storesIn(procedure)).get(variable);
  const same = stores && sameStoresAmong(stores, value);
  if (!same || same.length < 2) return undefined;
  const places = same.slice(0, MOST_RELATED).flatMap(([site, owner]) => locate(translation, owner, site.span) ?? []);
  return {
    suspect: 'never-changes',
    message: `${message} All its assignments store ${value}, so one of another value may be missing.`,
    related: places.map(({ path, span }) => ({ path, span, message: `'${name}' is set to ${value} here.` })),
  };
}

interface Assignment {
  readonly owner: Procedure;
  readonly edge: Assign;
}

/** Their sites, or none unless all store the value. A variable may have as many tests as stores, so this is kept. */
const sameStoresAmong = memoize(
  (stores: readonly Assignment[], value: bigint): (readonly [Site, Procedure])[] => {
    if (!stores.every(({ edge }) => edge.value.kind === 'literal' && edge.value.value === value)) return [];
    return [...new Map(stores.flatMap(({ owner, edge: { site } }) => (site === undefined ? [] : [[owner.sites[site], owner]])))];
  },
  { dependsOn: (...[, value]) => [value] },
);

const assignmentsOf = memoize(
  (owner: Procedure): Assignment[] =>
    edgesOf(owner).flatMap((edge) => (edge.kind === 'assign' && edge.value.kind !== 'unset' ? { owner, edge } : [])),
  { storeOnKey: true },
);

const storesIn = memoize((procedure: Procedure) => groupBy(assignmentsOf(procedure), ({ edge }) => edge.target), {
  storeOnKey: true,
});

const storesToGlobals = memoize(({ procedures }: Program) =>
  groupBy(
    procedures.flatMap(assignmentsOf).filter(({ edge }) => isGlobal(edge.target)),
    ({ edge }) => edge.target,
  ),
);

// The exact tier. It decides the answers that the fast tier could justify only through interference.

import type { Node } from '../../graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, type VariableId } from '../../graph/variables';
import { type Budget, OverBudget } from '../../solver/budget';
import { obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import type { Work } from '../../base/work';
import type { Solution } from '../analyser';
import type { Needs } from '../dependence/needs';
import type { AbstractValues, ValueDomain } from '../dependence/propagation';
import type { Value } from '../dependence/value-graph';
import { type AbstractLocation, freshLocation, independentGroups, unmodelledThreadsOf, ValueFlow } from './value-flow';
import { dependencesAmong } from './system';

/** Why the exact tier gave no answer, so that the fast one stands. */
export type Undecided = 'budget' | 'unmodelled';

/** Decides for each undecided store whether some run carries its value into a relevant read, or into a store that `counts`. */
export function* decideStores(
  solution: Solution,
  undecided: ReadonlySet<Value>,
  budget: Budget,
  counts?: (store: Value, routine: Needs) => boolean,
): Work<Map<Value, 'faint' | 'needed' | Undecided>> {
  const moves = new ValueFlow(solution);
  const sources = new Map<AbstractLocation, Value>();
  for (const [routine, needs] of solution.needs.entries()) {
    const { graph, isNeeded } = needs;
    const locationOf = (variable: VariableId): AbstractLocation => moves.locationOf(graph.flow.routine.procedure, variable);
    for (const { edge } of graph.uses) moves.addProbe(routine, edge.from, edge.reads);
    for (const store of graph.stores) {
      if (store.kind !== 'assigned') continue;
      const { target, reads, overwrites } = store.edge;
      if (counts?.(store, needs)) moves.addProbe(routine, store.edge.from, reads);
      const own = undecided.has(store) ? [freshLocation()] : [];
      for (const source of own) sources.set(source, store);
      moves.addEdge(routine, store.edge, {
        target: locationOf(target),
        sources: [...own, ...(isNeeded(store) ? reads.map(locationOf) : [])],
        overwrites,
      });
    }
    yield;
  }

  const unmodelled = reach(moves.unmodelledLocations(), ({ previous }) => previous);
  const verdicts = new Map(
    [...sources].map(
      ([source, store]) => [store, unmodelled.has(source) ? 'unmodelled' : 'budget'] as [Value, 'faint' | 'needed' | Undecided],
    ),
  );
  const decidable = [...sources.keys()].filter((source) => !unmodelled.has(source));
  yield* forEachGroup(
    moves,
    reach(decidable, ({ next }) => next),
    budget,
    (locations, dependences) => {
      const needed = new Set(dependences.map(([source]) => source));
      for (const location of locations) {
        const store = sources.get(location);
        if (store) verdicts.set(store, needed.has(location) ? 'needed' : 'faint');
      }
    },
  );
  return verdicts;
}

export interface Probe {
  readonly routine: number;
  readonly node: Node;
  readonly variable: VariableId;
}

export interface Decided<T> {
  readonly values: ReadonlyMap<Probe, T>;
  /** Whether the budget ran out before all probes were decided. */
  readonly isOverBudget: boolean;
}

/** The join, for each probe, of all that some run carries into it. `fast` is the fast tier's solution for the domain. */
export function* decideValues<T>(
  solution: Solution,
  domain: ValueDomain<T>,
  fast: readonly AbstractValues<T>[],
  probes: readonly Probe[],
  budget: Budget,
): Work<Decided<T>> {
  const values = new Map<Probe, T>();
  if (probes.length === 0) return { values, isOverBudget: false };
  const moves = new ValueFlow(solution);
  const literals = new Map<AbstractLocation, T>();
  const sourcesByTarget = new Map<AbstractLocation, Map<T, AbstractLocation>>();
  // Two variables do not share a source, which would put them in one group.
  const literalFor = (target: AbstractLocation, value: T): AbstractLocation =>
    obtain(
      obtain(sourcesByTarget, target, () => new Map()),
      value,
      () => {
        const source = freshLocation();
        literals.set(source, value);
        return source;
      },
    );

  for (const [routine, { graph, of }] of fast.entries()) {
    const { procedure, key, isBranch } = graph.flow.routine;
    const locationOf = (variable: VariableId): AbstractLocation => moves.locationOf(procedure, variable);
    const unset = isBranch ? [] : graph.values.filter(({ kind, variable }) => kind === 'entry' && startsUnset(variable, key));
    for (const target of unset.map(({ variable }) => locationOf(variable))) {
      moves.addInitial(routine, { target, sources: [literalFor(target, domain.unset)], overwrites: true });
    }
    for (const store of graph.stores) {
      if (store.kind !== 'assigned') continue;
      const { value, reads, overwrites } = store.edge;
      const target = locationOf(store.variable);
      const followed = domain.follows === 'computed' ? reads : value.kind === 'variable' ? [value.variable] : [];
      const own = followed.length > 0 ? domain.generated(store.edge, domain.bottom) : of(store);
      const sources = [...followed.map(locationOf), ...(own === domain.bottom ? [] : [literalFor(target, own)])];
      moves.addEdge(routine, store.edge, { target, sources, overwrites });
    }
    yield;

    function startsUnset(variable: VariableId, routineKey: string): boolean {
      const isParameter = variable >= FIRST_PARAMETER && variable < FIRST_PARAMETER + procedure.parameterCount;
      return isGlobal(variable) ? routineKey === solution.assumptions.start : !isParameter;
    }
  }

  const inThreads = routinesInUnmodelledThreads(solution);
  const sinks = new Map<AbstractLocation, Probe>();
  for (const probe of probes) {
    if (!isGlobal(probe.variable) || !inThreads.has(probe.routine))
      sinks.set(moves.addProbe(probe.routine, probe.node, [probe.variable]), probe);
  }
  const unmodelled = reach(moves.unmodelledLocations(), ({ next }) => next);
  const isComplete = yield* forEachGroup(
    moves,
    reach(
      [...sinks.keys()].filter((sink) => !unmodelled.has(sink)),
      ({ previous }) => previous,
    ),
    budget,
    (_locations, dependences) => {
      for (const [source, sink] of dependences) {
        const probe = sinks.get(sink) as Probe;
        values.set(probe, domain.join(values.get(probe) ?? domain.bottom, literals.get(source) as T));
      }
    },
  );
  return { values, isOverBudget: !isComplete };
}

/** Returns whether the budget sufficed. */
function* forEachGroup(
  moves: ValueFlow,
  locations: ReadonlySet<AbstractLocation>,
  budget: Budget,
  take: (group: readonly AbstractLocation[], dependences: readonly [AbstractLocation, AbstractLocation][]) => void,
): Work<boolean> {
  try {
    for (const group of independentGroups(locations)) take(group, yield* dependencesAmong(moves, group, budget));
    return true;
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
    return false;
  }
}

function routinesInUnmodelledThreads(solution: Solution): Set<number> {
  const { flows, indexOf } = solution;
  const threads = flows.flatMap((flow) => unmodelledThreadsOf(solution, flow));
  const indicesOf = (keys: readonly string[]): number[] => keys.map((key) => indexOf.get(key) as number);
  return reach(indicesOf(threads), (routine) => indicesOf(flows[routine].callees));
}

// The exact tier. It decides the answers that the fast tier could justify only through interference.

import { isAwaited } from '../../graph/edges';
import type { Node } from '../../graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, type VariableId } from '../../graph/variables';
import { type Budget, OverBudget } from '../../solver/budget';
import { obtain } from '../../base/collections';
import { joinAll } from '../../solver/lattice';
import { reach } from '../../solver/search';
import type { Work } from '../../base/work';
import type { Solution } from '../analyser';
import { type Constant, copyConstants } from '../dependence/constants';
import type { Value } from '../dependence/value-graph';
import { type AbstractLocation, freshLocation, independentGroups, ValueFlow } from './value-flow';
import { dependencesAmong } from './system';

/** Why the exact tier gave no answer, so that the fast one stands. */
export type Undecided = 'budget' | 'spawn';

/** Decides for each undecided store whether some run carries its value into a relevant read. */
export function* decideStores(
  solution: Solution,
  undecided: ReadonlySet<Value>,
  budget: Budget,
): Work<Map<Value, 'faint' | 'needed' | Undecided>> {
  const moves = new ValueFlow(solution);
  const sources = new Map<AbstractLocation, Value>();
  for (const [routine, { graph, isNeeded }] of solution.needs.entries()) {
    const locationOf = (variable: VariableId): AbstractLocation => moves.locationOf(graph.flow.routine.procedure, variable);
    for (const { edge } of graph.uses) moves.addProbe(routine, edge.from, edge.reads);
    for (const store of graph.stores) {
      if (store.kind !== 'assigned') continue;
      const { target, reads, overwrites } = store.edge;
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

  const spawning = reach(moves.spawnedLocations(), ({ previous }) => previous);
  const verdicts = new Map(
    [...sources].map(
      ([source, store]) => [store, spawning.has(source) ? 'spawn' : 'budget'] as [Value, 'faint' | 'needed' | Undecided],
    ),
  );
  const decidable = [...sources.keys()].filter((source) => !spawning.has(source));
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

/** The values of those probes that are copy constants, for as many as the budget allows. */
export function* decideConstants(solution: Solution, probes: readonly Probe[], budget: Budget): Work<Map<Probe, bigint>> {
  const moves = new ValueFlow(solution);
  const literals = new Map<AbstractLocation, Constant>();
  const sourcesByTarget = new Map<AbstractLocation, Map<Constant, AbstractLocation>>();
  // Two variables do not share a source, which would put them in one group.
  const literalFor = (target: AbstractLocation, value: Constant): AbstractLocation =>
    obtain(
      obtain(sourcesByTarget, target, () => new Map()),
      value,
      () => {
        const source = freshLocation();
        literals.set(source, value);
        return source;
      },
    );

  for (const [routine, { graph, of }] of solution.constants.entries()) {
    const { procedure, key, isBranch } = graph.flow.routine;
    const locationOf = (variable: VariableId): AbstractLocation => moves.locationOf(procedure, variable);
    const unset = isBranch ? [] : graph.values.filter(({ kind, variable }) => kind === 'entry' && startsUnset(variable, key));
    for (const target of unset.map(({ variable }) => locationOf(variable))) {
      moves.addInitial(routine, { target, sources: [literalFor(target, copyConstants.unset)], overwrites: true });
    }
    for (const store of graph.stores) {
      if (store.kind !== 'assigned') continue;
      const { value, overwrites } = store.edge;
      const target = locationOf(store.variable);
      moves.addEdge(routine, store.edge, {
        target,
        sources: [value.kind === 'variable' ? locationOf(value.variable) : literalFor(target, of(store))],
        overwrites,
      });
    }
    yield;

    function startsUnset(variable: VariableId, routineKey: string): boolean {
      const isParameter = variable >= FIRST_PARAMETER && variable < FIRST_PARAMETER + procedure.parameterCount;
      return isGlobal(variable) ? routineKey === solution.assumptions.start : !isParameter;
    }
  }

  const inThreads = routinesInThreads(solution);
  const sinks = new Map<AbstractLocation, Probe>();
  for (const probe of probes) {
    if (!isGlobal(probe.variable) || !inThreads.has(probe.routine))
      sinks.set(moves.addProbe(probe.routine, probe.node, [probe.variable]), probe);
  }
  const spawning = reach(moves.spawnedLocations(), ({ next }) => next);
  const constants = new Map<Probe, bigint>();
  yield* forEachGroup(
    moves,
    reach(
      [...sinks.keys()].filter((sink) => !spawning.has(sink)),
      ({ previous }) => previous,
    ),
    budget,
    (_locations, dependences) => {
      const values = new Map<AbstractLocation, Constant[]>();
      for (const [source, sink] of dependences) obtain(values, sink, () => []).push(literals.get(source) ?? 'varies');
      for (const [sink, found] of values) {
        const value = joinAll(copyConstants, found);
        if (typeof value === 'bigint') constants.set(sinks.get(sink) as Probe, value);
      }
    },
  );
  return constants;
}

function* forEachGroup(
  moves: ValueFlow,
  locations: ReadonlySet<AbstractLocation>,
  budget: Budget,
  take: (group: readonly AbstractLocation[], dependences: readonly [AbstractLocation, AbstractLocation][]) => void,
): Work<void> {
  try {
    for (const group of independentGroups(locations)) take(group, yield* dependencesAmong(moves, group, budget));
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
  }
}

function routinesInThreads({ flows, indexOf }: Solution): Set<number> {
  const threads = flows.flatMap(({ invocations }) => invocations.flatMap((edge) => (isAwaited(edge) ? [] : [edge.callee])));
  const indicesOf = (keys: readonly string[]): number[] => keys.map((key) => indexOf.get(key) as number);
  return reach(indicesOf(threads), (routine) => indicesOf(flows[routine].callees));
}

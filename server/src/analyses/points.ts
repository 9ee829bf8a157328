// Facts about every variable at a point. The dependence analyses know only SSA values, and only those of the variables
// that a routine touches, so their answer for each edge is replayed here as a kill/gen problem.

import { memoizeWork } from '../base/memo';
import type { Edge } from '../graph/flow-graph';
import { isGlobal, type VariableId } from '../graph/variables';
import { has, setOf, subtract, union } from '../solver/bit-set';
import { Budget } from '../solver/budget';
import { groupBy } from '../base/collections';
import { joinAll } from '../solver/lattice';
import { reach } from '../solver/search';
import type { Work } from '../base/work';
import type { Solution } from './analyser';
import type { ValueDomain, AbstractValues } from './dependence/propagation';
import type { Value } from './dependence/value-graph';
import { effectOf, type Effect, IDENTITY } from './kill-gen/effect';
import type { KillGenFacts } from './kill-gen/framework';
import { type LastWrites, lastWrites, type Tagging } from './kill-gen/last-writes';
import { liveVariables } from './kill-gen/live';
import { COPY_CONSTANTS, hasModelledThreads, UNINITIALIZED, type ValueQuestion } from './refinement';
import { decideValues } from './traces/exact';
import { routineAt } from './verdicts';

/** Truly live variables are live variables, once the reads that feed nothing relevant are left out. */
export const trulyLiveVariables = memoizeWork(function* ({
  flows,
  indexOf,
  needs,
  assumptions,
  killGen,
}: Solution): Work<readonly KillGenFacts[]> {
  const useless = new Set<Edge | undefined>();
  const atCalls = new Map<Edge, (effect: Effect) => Effect>();
  for (const { graph, isNeeded } of needs) {
    for (const store of graph.stores) if (!isNeeded(store)) useless.add(store.edge);
    graph.callSites.forEach(({ edge, callee, inputs, outputs }) => {
      const { atEntry } = needs[indexOf.get(callee) as number];
      const feeding = new Set([...outputs.values()].filter(isNeeded).flatMap((output) => graph.inputsOf(output, 'computed')));
      const passed = [...inputs].filter(([variable]) => isGlobal(variable));
      const needed = setOf(
        passed.filter(([variable, input]) => feeding.has(input) || has(atEntry, variable)).map(([variable]) => variable),
      );
      const written = setOf([...outputs.keys()].filter(isGlobal));
      atCalls.set(edge, ({ kill, gen }) =>
        effectOf(
          kill === 'all' ? kill : union(kill, written),
          union(subtract(gen, setOf(passed.map(([variable]) => variable))), needed),
        ),
      );
    });
  }
  return yield* killGen(
    {
      ...liveVariables,
      onRead: (edge, procedure) => (useless.has(edge) ? IDENTITY : liveVariables.onRead(edge, procedure)),
      atCall: (edge, effect) => atCalls.get(edge)?.(effect) ?? effect,
    },
    assumptions.threadLocals,
    flows,
  );
});

export interface ValuesAtPoints<T> extends Pick<LastWrites<T>, 'at'> {
  /** Whether the exact tier ran out of steps, so that some of the values are the fast tier's. */
  readonly isOverBudget: boolean;
}

export const constantsAtPoints = memoizeWork((solution: Solution) => valuesAtPoints(solution, COPY_CONSTANTS));

export const uninitializedAtPoints = memoizeWork((solution: Solution) => valuesAtPoints(solution, UNINITIALIZED));

function* valuesAtPoints<T>(solution: Solution, question: ValueQuestion<T>): Work<ValuesAtPoints<T>> {
  const { domain } = question;
  const fast = yield* replay(solution, question.fast(solution), domain);
  if (!solution.refinement || !hasModelledThreads(solution)) return { at: fast.at, isOverBudget: false };

  const certain = yield* replay(solution, yield* question.withoutInterference(solution), domain, routinesInBranches(solution));
  const isDoubtful = (values: readonly T[] = []): boolean => question.isDoubtful(joinAll(domain, values));
  const probes = solution.program.procedures.flatMap((procedure) =>
    procedure.statements.flatMap(({ body, node }) => {
      const routine = routineAt(solution, procedure, { body, node });
      if (routine === undefined) return [];
      const withoutInterference = certain.directlyAt(routine, node);
      const open = [...fast.at(routine, node)].filter(
        ([variable, values]) => isDoubtful(values) && !isDoubtful(withoutInterference.get(variable)),
      );
      return open.map(([variable]) => ({ routine, node, variable }));
    }),
  );
  const budget = new Budget(solution.refinement.budget);
  const { values, isOverBudget } = yield* decideValues(solution, domain, question.fast(solution), probes, budget);
  const decided = groupBy(values, ([{ routine, node }]) => `${routine} ${node}`);
  return {
    at(routine, node) {
      const exact = (decided.get(`${routine} ${node}`) ?? []).map(([{ variable }, value]) => [variable, [value]] as const);
      return new Map([...fast.at(routine, node), ...exact]);
    },
    isOverBudget,
  };
}

function routinesInBranches({ flows, indexOf }: Solution): Set<number> {
  const branches = [...flows.keys()].filter((routine) => flows[routine].routine.isBranch);
  return reach(branches, (routine) => flows[routine].callees.map((key) => indexOf.get(key) as number));
}

/**
 * A call counts as a write of all that it may change, so beside another branch the old value seems to be written again.
 * In the `understated` routines, such a call gives no value instead.
 */
function replay<T>(
  { flows, indexOf, assumptions, killGen }: Solution,
  solved: readonly AbstractValues<T>[],
  domain: ValueDomain<T>,
  understated: ReadonlySet<number> = new Set(),
): Work<LastWrites<T>> {
  const written = new Map<Edge | undefined, T>();
  const returned = new Map<Edge, Map<VariableId, T>>();
  for (const [routine, { graph, of }] of solved.entries()) {
    const leftIn = (output: Value): T =>
      understated.has(routine) && graph.inputsOf(output, 'unchanged').length > 0 ? domain.bottom : of(output);
    for (const store of graph.stores) written.set(store.edge, of(store));
    for (const { edge, outputs } of graph.callSites) {
      returned.set(
        edge,
        new Map([...outputs].filter(([variable]) => isGlobal(variable)).map(([variable, output]) => [variable, leftIn(output)])),
      );
    }
  }
  const tagging: Tagging<T> = {
    // A kill/gen problem cannot tell which thread's copy of a thread-local is written.
    written: (edge) => (has(assumptions.threadLocals, edge.target) ? domain.unknown : written.get(edge)),
    returned: (edge) => new Map([...(returned.get(edge) ?? [])].filter(([variable]) => !has(assumptions.threadLocals, variable))),
    initial(variable, { symbol }) {
      const { graph, of } = solved[indexOf.get(symbol) as number];
      const entry = graph.entries.get(variable);
      return entry ? of(entry) : domain.unset;
    },
  };
  return lastWrites(flows, assumptions.start, tagging, killGen);
}

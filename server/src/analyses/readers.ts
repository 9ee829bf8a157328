import { memoize } from '../base/memo';
import type { Edge, Procedure } from '../graph/flow-graph';
import { isGlobal, type VariableId } from '../graph/variables';
import { has } from '../solver/bit-set';
import { groupBy, obtain } from '../base/collections';
import type { Solution } from './analyser';
import { isShared } from './control/routine';
import { isFlowSensitive } from './dependence/assumptions';
import { type CallSite, type Value, type ValueGraph, variablesReadBy } from './dependence/value-graph';

/**
 * Follows stored values forward to the stores that read them, through calls and threads. It may find too many, but misses
 * none.
 */
export class ReaderSearch {
  /** For each value that was followed, whether it was followed back to the routine's callers too. */
  private readonly followed = new Map<Value, boolean>();
  private readonly exposed = new Set<string>();
  private readonly pending: (() => void)[] = [];

  /** `onReader` may start further searches. */
  constructor(
    private readonly solution: Solution,
    private readonly onReader: (routine: number, store: Value) => void,
  ) {}

  start(routine: number, store: Value): void {
    const { assumptions, liveTargets, flows } = this.solution;
    this.follow(routine, store, true);
    if (
      !isFlowSensitive(assumptions, store.variable) ||
      has(liveTargets[routine].interferenceAt((store.edge as Edge).from), store.variable)
    ) {
      this.pending.push(() => this.followIntoThreads(flows[routine].routine.procedure, store.variable));
    }
  }

  run(mostSteps = Infinity): void {
    for (let step = 0; step < this.pending.length && step < mostSteps; step++) this.pending[step]();
  }

  private follow(routine: number, value: Value, toCallers: boolean): void {
    const before = this.followed.get(value);
    if (before === true || before === toCallers) return;
    this.followed.set(value, toCallers);
    this.pending.push(() => this.visitUsers(routine, value, toCallers));
  }

  private visitUsers(routine: number, value: Value, toCallers: boolean): void {
    const { graphs, indexOf } = this.solution;
    const graph = graphs[routine];
    for (const user of graph.usersOf(value)) {
      if (user.kind === 'assigned') this.onReader(routine, user);
      else if (graph.inputsOf(user, 'unchanged').includes(value)) this.follow(routine, user, toCallers);
    }
    for (const { callSite, variable } of callInputsOf(graph).get(value) ?? []) {
      const callee = indexOf.get(callSite.callee) as number;
      this.follow(callee, graphs[callee].entries.get(variable) as Value, false);
    }
    if (!toCallers || graph.exits.get(value.variable) !== value) return;
    for (const caller of callersIn(this.solution).get(graph.flow.routine.key) ?? []) {
      const output = caller.callSite.outputs.get(value.variable);
      if (output) this.follow(caller.routine, output, true);
    }
  }

  private followIntoThreads(procedure: Procedure, variable: VariableId): void {
    const key = sharedKey(procedure, variable);
    if (this.exposed.has(key)) return;
    this.exposed.add(key);
    for (const { routine, store } of parallelReadersIn(this.solution).get(key) ?? []) {
      if (store.kind === 'joined') this.follow(routine, store, true);
      else this.onReader(routine, store);
    }
  }
}

const sharedKey = (procedure: Procedure, variable: VariableId): string =>
  isGlobal(variable) ? `${variable}` : `${variable} ${procedure.symbol}`;

const callInputsOf = memoize((graph: ValueGraph) => {
  const callInputs = new Map<Value, { callSite: CallSite; variable: VariableId }[]>();
  for (const callSite of graph.callSites) {
    for (const [variable, input] of callSite.inputs) obtain(callInputs, input, () => []).push({ callSite, variable });
  }
  return callInputs;
});

const callersIn = memoize(({ graphs }: Solution) =>
  groupBy(
    graphs.flatMap((graph, routine) => graph.callSites.map((callSite) => ({ routine, callSite }))),
    ({ callSite }) => callSite.callee,
  ),
);

/** For each shared variable, the stores that read it where another thread may write it. */
const parallelReadersIn = memoize(({ graphs, constants, assumptions }: Solution) => {
  const readers = new Map<string, { routine: number; store: Value }[]>();
  graphs.forEach(({ flow, stores }, routine) => {
    for (const store of stores) {
      for (const variable of variablesReadBy(store)) {
        if (!isShared(flow.routine, variable)) continue;
        const hasInterference =
          constants[routine].hasInterference(store.edge.from, variable) || !isFlowSensitive(assumptions, variable);
        if (hasInterference) obtain(readers, sharedKey(flow.routine.procedure, variable), () => []).push({ routine, store });
      }
    }
  });
  return readers;
});

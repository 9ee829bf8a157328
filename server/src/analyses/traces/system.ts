// The constraint systems S, of same-level runs, and P, of prefixes of runs (Müller-Olm, sections 2.5.1 and 2.5.7).
// A same-level run of a `spawn` is a prefix of its thread, so the two are solved together.
// A source reaches a sink exactly where some prefix has the dependence (source, sink), so no bridging runs are needed.
//
// Locals extend the paper: a callee's are dropped at its call, except that parameters and the result become the
// caller's temporaries. A branch keeps them. Only there, and at the mark, can one lie at a gap.

import { isInvocation, targetOf, isAwaited, sharesLocals, type InvocationEdge } from '../../graph/edges';
import { type Edge, type EdgeOf, ENTRY, EXIT } from '../../graph/flow-graph';
import { FIRST_PARAMETER, RESULT } from '../../graph/variables';
import { type BitSet, EMPTY, equal, intersect, membersOf, setOf } from '../../solver/bit-set';
import type { Budget } from '../../solver/budget';
import type { Work } from '../../base/work';
import { isReached } from '../control/flow';
import { calleesOf } from '../control/routine';
import { Antichain, type ParallelContext } from './antichain';
import { Group } from './group';
import { interleaving, prefixesOf, type Runs, runsOf, sequence, SKIP, spawning } from './operators';
import { earlyIn, heldAtMark, type Trace } from './trace';
import type { AbstractLocation, LocationMove, ValueFlow } from './value-flow';

/** The pairs of a source and a sink among the locations such that some run carries the one into the other. */
export function* dependencesAmong(
  moves: ValueFlow,
  locations: readonly AbstractLocation[],
  budget: Budget,
): Work<[AbstractLocation, AbstractLocation][]> {
  const system = new TraceSystem(new Group(moves, locations, budget), budget);
  const isFresh = (location: number): boolean => locations[location].variable === undefined;
  const whole = (yield* system.solve()).filter(({ first, last, gaps }) => gaps === '' && isFresh(first) && isFresh(last));
  return whole.map(({ first, last }) => [locations[first], locations[last]]);
}

/** An unknown of the constraint system. `runs` is undefined while no run is known, which is bottom. */
class RunsUnknown {
  runs: Runs | undefined;

  constructor(private readonly all: Antichain) {}

  /** Returns whether the value grew. */
  join({ killed, traces }: Runs): boolean {
    const common = this.runs ? intersect(this.runs.killed, killed) : killed;
    if (!this.all.addAll(traces) && this.runs && equal(common, this.runs.killed)) return false;
    this.runs = { killed: common, traces: this.all.traces() };
    return true;
  }
}

type SummaryLookup = (routine: number) => Runs | undefined;

/** The same-level runs to each node of a routine. */
type RunsAtNodes = readonly (Runs | undefined)[];

class TraceSystem {
  private readonly complete = new Map<number, RunsUnknown>();
  private readonly prefixes = new Map<number, RunsUnknown>();

  constructor(
    private readonly group: Group,
    private readonly budget: Budget,
  ) {}

  /** Gives the traces of the prefixes of all routines. */
  *solve(): Work<Trace[]> {
    const { complete, prefixes, group } = this;
    for (const routine of group.routines)
      for (const unknowns of [complete, prefixes]) unknowns.set(routine, new RunsUnknown(this.antichainIn(routine)));
    const pending = new Set(group.routines);
    for (const routine of pending) {
      pending.delete(routine);
      const at = yield* this.sameLevelRuns(routine);
      const grew = [
        at[EXIT] && complete.get(routine)?.join(at[EXIT]),
        prefixes.get(routine)?.join(yield* this.prefixRuns(routine, at)),
      ];
      if (grew.includes(true)) for (const caller of group.callersOf(routine)) pending.add(caller);
    }
    return [...prefixes.values()].flatMap(({ runs }) => runs?.traces ?? []);
  }

  private *sameLevelRuns(routine: number): Work<RunsAtNodes> {
    const flow = this.group.flowOf(routine);
    const { initial = [], onEdge } = this.group.actionsOf(routine) ?? {};
    const at = new Array<Runs | undefined>(flow.position.length);
    const joins = new Map<number, RunsUnknown>();
    const steps = new Map<Edge, Runs | undefined>();
    for (const edge of flow.edges) {
      if (!isInvocation(edge)) steps.set(edge, this.runsOfMove(routine, onEdge?.get(edge)));
      else if (isReached(flow, edge.to)) steps.set(edge, yield* this.invoke(routine, edge, this.summaryIn(this.complete)));
    }
    let start = SKIP;
    for (const move of initial) start = yield* this.then(routine, start, this.runsOfMove(routine, move));
    at[ENTRY] = start;

    const pending = new Set([ENTRY]);
    while (pending.size > 0) {
      for (const node of flow.nodes) {
        this.budget.spend(1);
        if (!pending.delete(node)) continue;
        for (const edge of flow.outgoing[node]) {
          const step = steps.get(edge);
          if (!step || !isReached(flow, edge.to)) continue;
          const runs = yield* this.then(routine, at[node] as Runs, step);
          if (flow.incoming[edge.to].length > 1 && !joins.has(edge.to))
            joins.set(edge.to, new RunsUnknown(this.antichainIn(routine)));
          const joined = joins.get(edge.to);
          if (joined && !joined.join(runs)) continue;
          at[edge.to] = joined ? joined.runs : runs;
          pending.add(edge.to);
        }
      }
    }
    return at;
  }

  /** The prefixes of a routine's runs. It keeps only traces that end in a sink, or that parallel code can continue. */
  private *prefixRuns(routine: number, at: RunsAtNodes): Work<Runs> {
    const flow = this.group.flowOf(routine);
    const all = this.antichainIn(routine);
    const goesOn = ({ last }: Trace): boolean => this.group.isFresh(last) || all.context.reads(last);
    const include = ({ traces }: Runs): void => void prefixesOf({ killed: EMPTY, traces: traces.filter(goesOn) }, all);
    if (this.group.hasInterference(routine)) for (const runs of new Set(at)) if (runs) include(runs);
    for (const [node, probes] of this.group.actionsOf(routine)?.probes ?? []) {
      for (const probe of probes) {
        const step = this.runsOfMove(routine, probe);
        if (step !== SKIP) include(yield* this.then(routine, this.leadingTo(at[node] ?? SKIP, step, all.context), step));
      }
    }
    for (const edge of flow.invocations.filter(isAwaited)) {
      const inside = (yield* this.invoke(routine, edge, this.summaryIn(this.prefixes))) ?? SKIP;
      if (inside.traces.length > 0)
        include(yield* this.then(routine, at[edge.from] ?? SKIP, { killed: EMPTY, traces: inside.traces }));
    }
    return { killed: EMPTY, traces: all.traces() };
  }

  /** Leaves out the traces that a probe cannot continue. They are among the prefixes already. */
  private leadingTo({ killed, traces }: Runs, probe: Runs, context: ParallelContext): Runs {
    const isRead = (variable: number): boolean => context.reads(variable) || probe.traces.some(({ first }) => first === variable);
    return { killed, traces: traces.filter(({ last, late }) => late > 0 || isRead(last)) };
  }

  private *invoke(routine: number, edge: InvocationEdge, summaryOf: SummaryLookup): Work<Runs | undefined> {
    const callees = calleesOf(this.group.flowOf(routine).routine, edge).map((key) => this.group.indexOf(key));
    if (!isAwaited(edge)) {
      const thread = this.seenByCaller(routine, edge, this.summaryIn(this.prefixes)(callees[0]) ?? SKIP);
      return thread === SKIP ? SKIP : spawning(thread, this.antichainIn(routine));
    }
    const summaries = callees.map(summaryOf);
    if (!summaries.every((runs) => runs !== undefined)) return undefined;
    if (!sharesLocals(edge)) return this.seenByCaller(routine, edge, summaries[0]);

    let runs = SKIP;
    for (const [index, branch] of summaries.entries()) {
      const context = this.group.parallelContextOf(routine, callees.slice(edge.replicated ? 0 : index + 1));
      const together = new RunsUnknown(new Antichain(context, this.budget));
      // Any number of copies add no trace after a few, since there are only finitely many.
      while (together.join(yield* interleaving(together.runs ?? runs, branch, this.antichain(context))) && edge.replicated);
      runs = together.runs ?? runs;
    }
    return runs;
  }

  private seenByCaller(routine: number, edge: EdgeOf<'call' | 'spawn'>, { killed, traces }: Runs): Runs {
    const { group } = this;
    const result = group.numberOfLocal(routine, targetOf(edge));
    const given = (location: number): number | undefined => {
      const local = group.localIn(location);
      return local === undefined ? location : group.numberOfLocal(routine, edge.arguments[local - FIRST_PARAMETER]);
    };
    const returned = (location: number): number | undefined => {
      const local = group.localIn(location);
      return local === undefined ? location : local === RESULT ? result : undefined;
    };
    const written = (locations: BitSet): BitSet =>
      setOf([
        ...membersOf(locations).filter((location) => group.localIn(location) === undefined),
        ...(result === undefined ? [] : [result]),
      ]);

    const into = this.antichainIn(routine);
    for (const trace of traces) {
      const [first, last, early] = [given(trace.first), returned(trace.last), earlyIn(trace)];
      if (first === undefined || last === undefined) continue;
      const seen = { ...trace, first, last, killed: early === 0 ? written(trace.killed) : EMPTY };
      const held = trace.late > 0 ? heldAtMark(trace) : undefined;
      const holder = held === undefined ? undefined : returned(held);
      if (holder === held) into.add(seen);
      else if (holder !== undefined)
        into.add({ ...seen, gaps: trace.gaps.slice(0, early - 2) + String.fromCharCode(holder) + trace.gaps.slice(early - 1) });
    }
    const runs = { killed: written(killed), traces: into.traces() };
    return runs.killed.length === 0 && runs.traces.length === 0 ? SKIP : runs;
  }

  /** Looks up a routine's summary. A routine outside the group has the effect of a skip. */
  private summaryIn(unknowns: ReadonlyMap<number, RunsUnknown>): SummaryLookup {
    const untilKnown = unknowns === this.prefixes ? SKIP : undefined;
    return (routine) => (unknowns.has(routine) ? (unknowns.get(routine)?.runs ?? untilKnown) : SKIP);
  }

  private runsOfMove(routine: number, move: LocationMove | undefined): Runs {
    const numbered = move && this.group.numbered(move);
    return numbered ? runsOf(numbered, this.antichainIn(routine)) : SKIP;
  }

  private *then(routine: number, before: Runs, after: Runs): Work<Runs> {
    if (this.budget.isTimeToPause()) yield;
    return after === SKIP ? before : yield* sequence(before, after, this.antichainIn(routine));
  }

  private antichainIn(routine: number): Antichain {
    return this.antichain(this.group.parallelContextOf(routine));
  }

  private antichain(context: ParallelContext): Antichain {
    return new Antichain(context, this.budget);
  }
}

import { accessesGlobal, isAccess, targetOf, isAwaited } from '../../graph/edges';
import { FIRST_GLOBAL, type VariableId } from '../../graph/variables';
import { atLeast, type BitSet, EMPTY, equal, setOf, sizeOf, subtract, union, unionOf } from '../../solver/bit-set';
import { type Constraints, tableOf } from '../../solver/constraint-system';
import type { Flow } from '../control/flow';
import { calleesOf, isShared } from '../control/routine';
import { isFlowSensitive, type Assumptions } from './assumptions';

/** The mod/ref sets of a routine, its callees included. Shared variables outside them cost nothing at a call of it. */
export interface Footprint {
  /** Read or written, also by the threads that it creates. */
  readonly touched: BitSet;
  /** Possibly written by the time it returns. */
  readonly written: BitSet;
}

export interface Footprints {
  readonly flow: Flow;
  readonly assumptions: Assumptions;
  readonly own: Footprint;
  /** A callee that touches nothing may be left out. */
  readonly callees: ReadonlyMap<string, Footprint>;
  /** An estimate of the work that the routine's summary takes, which relates what it writes to what it touches. */
  readonly cost: number;
}

export const NO_FOOTPRINT: Footprint = { touched: EMPTY, written: EMPTY };

const NO_CALLEES: Footprints['callees'] = new Map();

const FOOTPRINT = tableOf<Footprint>({
  bottom: NO_FOOTPRINT,
  join(a, b) {
    const [touched, written] = [union(a.touched, b.touched), union(a.written, b.written)];
    return touched === a.touched && written === a.written ? a : { touched, written };
  },
  equal: (a, b) => equal(a.touched, b.touched) && equal(a.written, b.written),
});

export const footprintConstraints =
  (assumptions: Assumptions): Constraints<Flow, Footprints> =>
  (flow, unknowns) => {
    if (flow.isSealed) return { flow, assumptions, own: NO_FOOTPRINT, callees: NO_CALLEES, cost: 0 };
    const { routine } = flow;
    const counts = (variable: VariableId): boolean => isShared(routine, variable) && isFlowSensitive(assumptions, variable);
    const reads: VariableId[] = [];
    const targets: VariableId[] = [];
    for (const edge of flow.edges) {
      if (!isAccess(edge) || !(routine.isBranch || accessesGlobal(edge))) continue;
      for (const variable of edge.reads) reads.push(variable);
      const target = targetOf(edge);
      if (target !== undefined) targets.push(target);
    }
    const callees = new Map(flow.callees.map((callee) => [callee, unknowns.get(FOOTPRINT, callee)]));
    const writtenBelow = flow.invocations.flatMap((edge) =>
      calleesOf(routine, edge).map((callee) => {
        const { written } = callees.get(callee) ?? NO_FOOTPRINT;
        // A thread's writes arrive as interference, and only a join turns them into writes of its creator.
        return isAwaited(edge) ? written : edge.handle === undefined ? EMPTY : subtract(written, assumptions.threadLocals);
      }),
    );
    const shared = (variables: BitSet): BitSet => (routine.isBranch ? variables : atLeast(variables, FIRST_GLOBAL));
    const written = shared(unionOf([setOf(targets.filter(counts)), ...writtenBelow]));
    const touched = shared(
      unionOf([written, setOf(reads.filter(counts)), ...[...callees.values()].map((callee) => callee.touched)]),
    );
    unknowns.add(FOOTPRINT, routine.key, { touched, written });
    return { flow, assumptions, own: { touched, written }, callees, cost: sizeOf(touched) * Math.sqrt(1 + sizeOf(written)) };
  };

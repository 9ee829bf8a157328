// Which reads and writes may run in parallel with a point. This is possible interference, with the accesses as facts.

import { isAccess, targetOf, type AccessEdge } from '../graph/edges';
import { memoizeWork } from '../base/memo';
import type { Edge, Node } from '../graph/flow-graph';
import { FIRST_GLOBAL, isGlobal, type VariableId } from '../graph/variables';
import { atLeast, type BitSet, EMPTY, intersect, membersOf, setOf, subtract, unionOf } from '../solver/bit-set';
import { groupBy, obtain } from '../base/collections';
import { ConstraintSystem } from '../solver/constraint-system';
import { BIT_SETS } from '../solver/lattice';
import type { Work } from '../base/work';
import type { Solution } from './analyser';
import type { Flow } from './control/flow';
import { isShared } from './control/routine';
import { Interference } from './interference';

export interface Access {
  readonly kind: 'read' | 'write';
  readonly variable: VariableId;
  /** The position of its routine in the solution. */
  readonly routine: number;
  readonly edge: AccessEdge;
}

/** The accesses to a variable that may run beside a node. */
export type ParallelAccesses = (routine: number, node: Node, variable: VariableId) => Access[];

export const parallelAccesses = memoizeWork(function* ({ flows, assumptions }: Solution): Work<ParallelAccesses> {
  const byVariable = groupBy(flows.flatMap(accessesIn), ({ variable }) => variable);
  const numbered = new Map<number, Access>();
  const ofVariable = new Map<VariableId, BitSet>();
  const ofEdge = new Map<Edge, number[]>();
  for (const [variable, accesses] of byVariable) {
    const facts = accesses.map((access) => {
      const fact = numbered.size + (isGlobal(variable) ? FIRST_GLOBAL : 0);
      numbered.set(fact, access);
      obtain(ofEdge, access.edge, () => []).push(fact);
      return fact;
    });
    ofVariable.set(variable, setOf(facts));
  }

  const about = (variable: VariableId): BitSet => ofVariable.get(variable) ?? EMPTY;
  const interference = new Interference<BitSet>(
    {
      ...BIT_SETS,
      global: (facts) => atLeast(facts, FIRST_GLOBAL),
      without: (facts, variables) => subtract(facts, unionOf(membersOf(variables).map(about))),
    },
    assumptions.threadLocals,
  );
  const beside = yield* new ConstraintSystem((flow: Flow, unknowns) => {
    const at = interference.receive(flow, unknowns);
    const by = (edges: readonly Edge[]): BitSet => setOf(edges.flatMap((edge) => ofEdge.get(edge) ?? []));
    interference.publish(flow, unknowns, at, { by, byAllEdges: by(flow.edges) });
    return at;
  }).solve(flows);
  return (routine, node, variable) =>
    membersOf(intersect(about(variable), beside[routine](node))).map((fact) => numbered.get(fact) as Access);
});

function accessesIn(flow: Flow, routine: number): Access[] {
  const accesses = flow.edges.flatMap((edge): Access[] => {
    if (!isAccess(edge)) return [];
    const reads = edge.reads.map((variable): Access => ({ kind: 'read', variable, routine, edge }));
    const variable = targetOf(edge);
    return variable === undefined ? reads : [...reads, { kind: 'write', variable, routine, edge }];
  });
  return accesses.filter(({ variable }) => isShared(flow.routine, variable));
}

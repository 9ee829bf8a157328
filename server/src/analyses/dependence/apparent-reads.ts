// Reads that only a compiler believes in. Unless it is told that a callee never returns, a compiler sees the reads after
// the call, and warns if a fix leaves their variables unset.

import { isAccess } from '../../graph/edges';
import { memoize } from '../../base/memo';
import type { Edge } from '../../graph/flow-graph';
import { isGlobal } from '../../graph/variables';
import { type BitSet, EMPTY, membersOf, setOf, subtract, union } from '../../solver/bit-set';
import { BIT_SETS } from '../../solver/lattice';
import { reach } from '../../solver/search';
import { flowIfAllReturn, isReached, solveFlow } from '../control/flow';
import type { Value, ValueGraph } from './value-graph';

/** The values of locals that would be read, if the calls that seem to return did. */
export const apparentlyRead = memoize((graph: ValueGraph): ReadonlySet<Value> => {
  const { flow } = graph;
  const deadEnds = flow.invocations.filter((edge) => edge.kind === 'call' && edge.seemsToReturn && !isReached(flow, edge.to));
  if (deadEnds.length === 0) return new Set();
  const live = solveFlow(flowIfAllReturn(flow.routine), 'backward', BIT_SETS, EMPTY, liveBefore);
  const held = deadEnds.flatMap(({ from, to }) => membersOf(live[to]).flatMap((local) => graph.valueAt(from, local) ?? []));
  return reach(held, (value) => (value.kind === 'phi' ? value.inputs : []));
});

function liveBefore(edge: Edge, after: BitSet): BitSet {
  if (!isAccess(edge)) return after;
  const kept = edge.kind === 'assign' && edge.overwrites ? subtract(after, setOf([edge.target])) : after;
  return union(kept, setOf(edge.reads.filter((variable) => !isGlobal(variable))));
}

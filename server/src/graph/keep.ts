import type { Body, Edge, Procedure } from './flow-graph';

/**
 * A copy of a procedure in which some sites count as needed. A use of its operands comes before each of their edges, so
 * every analysis keeps what feeds them. A use of the target would also keep what other threads write to it.
 */
export function withKeptSites(procedure: Procedure, kept: ReadonlySet<number>): Procedure {
  return { ...procedure, bodies: procedure.bodies.map((body) => withUses(body, kept)) };
}

function withUses(body: Body, kept: ReadonlySet<number>): Body {
  let { nodeCount } = body;
  const edges = body.edges.flatMap((edge): Edge[] => {
    if (edge.kind !== 'assign' || edge.site === undefined || !kept.has(edge.site) || edge.reads.length === 0) return [edge];
    const { from, value, reads, span } = edge;
    const between = nodeCount++;
    return [
      { kind: 'use', from, to: between, values: [value], reads, reason: 'kept', span },
      { ...edge, from: between },
    ];
  });
  return { nodeCount, edges };
}

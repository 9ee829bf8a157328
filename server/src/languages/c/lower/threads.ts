// A join ends a thread's interference only where its handle surely names that one thread.

import type { Body, Edge } from '../../../graph/flow-graph';
import type { Entity, Expression } from '../syntax/ast';
import type { Lowering } from './lowering';
import { identifiersIn, withoutParentheses } from '../syntax/queries';
import { hasFileScope } from './variables';

interface Handle {
  readonly entity: Entity;
  /** How many creates and joins name it. */
  mentions: number;
}

export class Threads {
  private readonly handles: Handle[] = [];

  /** The number of the variable that a create or a join names, which `provenBodies` checks later. */
  handleOf(expression: Expression): number | undefined {
    const node = withoutParentheses(expression);
    if (node.kind !== 'name' || node.entity?.kind !== 'variable') return undefined;
    const { entity } = node;
    let index = this.handles.findIndex((handle) => handle.entity.name === entity.name);
    if (index < 0) index = this.handles.push({ entity, mentions: 0 }) - 1;
    this.handles[index].mentions++;
    return index;
  }

  /** For each handle, its variable's key if that is a static. Linking has to show that no other code names it. */
  keys({ variables }: Lowering): (string | undefined)[] {
    return this.handles.map(({ entity }) => variables.of(entity).key);
  }

  /** The bodies, without the handles and joins that prove nothing. */
  provenBodies(lowering: Lowering): readonly Body[] {
    const { bodies } = lowering;
    if (this.handles.length === 0) return bodies;
    const isProven = this.handles.map((handle, index) => isOnlyAHandle(lowering, handle) && isUsedInTurn(bodies, index));
    return bodies.map((body) => ({
      ...body,
      edges: body.edges.map((edge) => withProvenHandle(edge, (handle) => isProven[handle])),
    }));
  }
}

export function withProvenHandle(edge: Edge, isProven: (handle: number) => boolean): Edge {
  if (edge.kind === 'join' && !isProven(edge.handle)) return { kind: 'skip', from: edge.from, to: edge.to };
  if (edge.kind === 'spawn' && edge.handle !== undefined && !isProven(edge.handle)) return { ...edge, handle: undefined };
  return edge;
}

function isOnlyAHandle({ item, definition, hazards, isFlowInsensitive }: Lowering, { entity, mentions }: Handle): boolean {
  const { name } = entity;
  const declarations = hasFileScope(entity) ? 0 : 1;
  return (
    !isFlowInsensitive &&
    !hazards.has('names anything') &&
    !hazards.has('jumps between calls') &&
    !item.droppedNames.has(name) &&
    !item.variations.some(({ names }) => names.has(name)) &&
    identifiersIn(item, definition).filter((word) => word === name).length === mentions + declarations
  );
}

/** It is used in the procedure's own body alone, and no create can follow another without a join between them. */
function isUsedInTurn(bodies: readonly Body[], handle: number): boolean {
  const hasHandle = (edge: Edge): boolean => (edge.kind === 'spawn' || edge.kind === 'join') && edge.handle === handle;
  const [{ edges, nodeCount }, ...branches] = bodies;
  if (branches.some((branch) => branch.edges.some(hasHandle))) return false;
  const leaving = Array.from({ length: nodeCount }, (): Edge[] => []);
  for (const edge of edges) leaving[edge.from].push(edge);
  const whileRunning = new Set(edges.filter((edge) => edge.kind === 'spawn' && hasHandle(edge)).map(({ to }) => to));
  for (const node of whileRunning) {
    for (const edge of leaving[node]) {
      if (!hasHandle(edge)) whileRunning.add(edge.to);
      else if (edge.kind === 'spawn') return false;
    }
  }
  return true;
}

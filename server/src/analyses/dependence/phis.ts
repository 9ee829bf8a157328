import { readsOf, targetOf } from '../../graph/edges';
import type { Edge } from '../../graph/flow-graph';
import { isGlobal, RESULT, type VariableId } from '../../graph/variables';
import type { Budget } from '../../solver/budget';
import { appended } from '../../base/collections';
import { commonDominator, type Dominance } from '../../solver/dominators';
import type { Flow } from '../control/flow';
import { isNamed } from '../control/routine';

/** A phi takes as much memory as this many of its inputs. */
const COST_OF_PHI = 12;

/**
 * For each position in `flow.nodes`, the variables that need a phi there: the iterated dominance frontiers of their
 * definitions (Cytron et al.), pruned where a local is outside its live range.
 * There can be as many phis as variables times edges, so they are charged to `budget`.
 */
export function placePhis(
  flow: Flow,
  dominance: Dominance,
  definedBy: (edge: Edge) => readonly VariableId[],
  budget: Budget,
): (VariableId[] | undefined)[] {
  const { edges, position, nodes, incoming } = flow;
  const { frontier } = dominance;
  const writers = new Map<VariableId, number[]>();
  for (let index = 0; index < edges.length; index++) {
    const end = position[edges[index].to];
    if (end < 0 || !frontier[end]) continue;
    const variables = definedBy(edges[index]);
    for (let i = 0; i < variables.length; i++) writers.set(variables[i], appended(writers.get(variables[i]), end));
  }
  const phis = new Array<VariableId[] | undefined>(nodes.length);
  if (writers.size === 0) return phis;

  const roots = dominatorsOfAccesses(flow, dominance);
  writers.forEach((pending, variable) => {
    const root = isGlobal(variable) || !isDeadOnEntry(flow, variable, roots[variable]) ? 0 : roots[variable];
    for (let next = 0; next < pending.length; next++) {
      const ends = frontier[pending[next]];
      for (let i = 0; ends && i < ends.length; i++) {
        const index = ends[i];
        if (phis[index]?.at(-1) === variable || (root > 0 && commonDominator(dominance, root, index) !== root)) continue;
        budget.spend(COST_OF_PHI + incoming[nodes[index]].length);
        phis[index] = appended(phis[index], variable);
        pending.push(index);
      }
    }
  });
  return phis;
}

/**
 * The named locals that have only weak updates, as in a function whose statement order is not relied on. One phi of all
 * their values serves at every node, where otherwise each label would need its own.
 */
export function weaklyUpdatedLocals({ routine: { procedure }, edges }: Flow): VariableId[] {
  if (procedure.bodies.length > 1) return [];
  const weak = new Set<VariableId>();
  edges.forEach(
    (edge) =>
      edge.kind === 'assign' &&
      !edge.overwrites &&
      !isGlobal(edge.target) &&
      isNamed(procedure, edge.target) &&
      weak.add(edge.target),
  );
  if (weak.size > 0) edges.forEach((edge) => edge.kind === 'assign' && edge.overwrites && weak.delete(edge.target));
  return [...weak];
}

/** For each local, the nearest position that dominates all its reads and writes. */
function dominatorsOfAccesses({ routine, edges, position }: Flow, dominance: Dominance): Int32Array {
  const roots = new Int32Array(routine.procedure.locals.length).fill(-1);
  const note = (variable: VariableId, index: number): void => {
    if (isGlobal(variable) || index < 0) return;
    roots[variable] = roots[variable] < 0 ? index : commonDominator(dominance, roots[variable], index);
  };
  for (let index = 0; index < edges.length; index++) {
    const edge = edges[index];
    if (edge.kind === 'skip') continue;
    const target = targetOf(edge);
    if (target !== undefined) note(target, position[edge.to]);
    const reads = readsOf(edge);
    for (let i = 0; i < reads.length; i++) note(reads[i], position[edge.from]);
  }
  return roots;
}

/** Whether no value of a local from an earlier visit of a position is live there. A temporary lives for one evaluation only. */
function isDeadOnEntry({ routine: { procedure }, nodes, incoming }: Flow, local: VariableId, index: number): boolean {
  if (local === RESULT || index < 0) return false;
  if (!isNamed(procedure, local)) return true;
  // Parallel branches may read it too.
  const [edge] = procedure.bodies.length === 1 ? incoming[nodes[index]] : [];
  return edge?.kind === 'assign' && edge.target === local && edge.overwrites && !edge.reads.includes(local);
}

// Which variables other threads may write. Those stay out of a thread's state, and are read from the copy constants instead.

import { targetOf, startsThreads } from '../../../graph/edges';
import { ENTRY, type Node } from '../../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../../graph/variables';
import { has } from '../../../solver/bit-set';
import { obtain } from '../../../base/collections';
import { reach } from '../../../solver/search';
import type { Solution } from '../../analyser';
import { calleesOf } from '../../control/routine';

export class ThreadWrites {
  /** What spawned threads, branches and their callees write. Globals are under the key `GLOBALS`, locals under their procedure's. */
  private readonly written = new Map<string, Set<VariableId>>();

  constructor(private readonly solution: Solution) {
    const { flows, indexOf } = solution;
    const positionsOf = (keys: readonly string[]): number[] => keys.flatMap((key) => indexOf.get(key) ?? []);
    const threads = flows.flatMap(({ routine, distinctInvocations, invocations, spawns }) =>
      (spawns ? invocations : distinctInvocations).flatMap((edge) => (startsThreads(edge) ? calleesOf(routine, edge) : [])),
    );
    for (const routine of reach(positionsOf(threads), (caller) => positionsOf(flows[caller].callees))) {
      for (const edge of flows[routine].edges) {
        const target = targetOf(edge);
        if (target !== undefined && (isGlobal(target) || flows[routine].routine.isBranch))
          this.writtenInScopeOf(routine, target).add(target);
      }
    }
  }

  /** The value of such a variable is forgotten wherever threads are started or joined. */
  isWrittenByThreads(routine: number, variable: VariableId): boolean {
    return this.writtenInScopeOf(routine, variable).has(variable);
  }

  /** Whether a value that the routine has just written stays until this thread writes again, or starts another. */
  isStable(routine: number, node: Node, variable: VariableId): boolean {
    const { assumptions, constants } = this.solution;
    if (has(assumptions.threadLocals, variable)) return false;
    if (!this.isWrittenByThreads(routine, variable)) return true;
    return assumptions.globalsAreFlowSensitive && !constants[routine].hasInterference(node, variable);
  }

  /**
   * Whether a branch may start with its parent's value of the variable. Interference is known only for variables that it
   * touches.
   */
  isInheritedBy(branch: number, variable: VariableId): boolean {
    if (!this.isWrittenByThreads(branch, variable)) return true;
    return this.solution.graphs[branch].entries.has(variable) && this.isStable(branch, ENTRY, variable);
  }

  private writtenInScopeOf(routine: number, variable: VariableId): Set<VariableId> {
    const owner = isGlobal(variable) ? GLOBALS : this.solution.flows[routine].routine.procedure.symbol;
    return obtain(this.written, owner, () => new Set());
  }
}

const GLOBALS = '';

import { isGlobal, type VariableId } from '../../graph/variables';
import type { BitSet } from '../../solver/bit-set';

/** What the dependence analyses assume about the whole program. If it changes, they start afresh. */
export interface Scope {
  readonly start: string;
  readonly threadLocals: BitSet;
  /**
   * False where summaries over the globals would cost too much. Then any write of a global may reach any read of it,
   * which is sound and linear.
   */
  readonly followsGlobals: boolean;
  /** No thread sees what another does meanwhile. Each dependence that is then left is one that some run has. */
  readonly isUndisturbed?: boolean;
}

export const isFollowed = (scope: Scope, variable: VariableId): boolean => scope.followsGlobals || !isGlobal(variable);

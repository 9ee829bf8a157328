import { isGlobal, type VariableId } from '../../graph/variables';
import type { BitSet } from '../../solver/bit-set';

/** What the dependence analyses assume about the whole program. When it changes, they solve from scratch. */
export interface Assumptions {
  readonly start: string;
  readonly threadLocals: BitSet;
  /**
   * False where summaries over the globals would cost too much. Then any write of a global may reach any read of it,
   * which is sound and linear.
   */
  readonly globalsAreFlowSensitive: boolean;
  /** Analyse as if no thread saw what another does meanwhile. Each dependence that remains is one that some run has. */
  readonly ignoresInterference?: boolean;
}

export const isFlowSensitive = (assumptions: Assumptions, variable: VariableId): boolean =>
  assumptions.globalsAreFlowSensitive || !isGlobal(variable);

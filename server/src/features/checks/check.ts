import type { Procedure, Span } from '../../graph/flow-graph';
import type { SiteReference } from '../../languages/language';
import type { Snapshot } from '../../workspace/session';
import type { RuleName } from '../rules';

export interface Finding {
  readonly rule: RuleName;
  readonly message: string;
  readonly span: Span;
  readonly variable?: string;
  readonly related?: readonly Related[];
  /** Of a useless assignment. */
  readonly site?: SiteReference;
}

export interface Related {
  /** By default, that of the finding. */
  readonly path?: string;
  readonly span: Span;
  readonly message: string;
}

/**
 * Finds things in one procedure, with spans that count from its start. The result is cached, so a check may look only
 * at the procedure and at the solution's entries for its routines. Of liveness it may use only `isDead`.
 */
export type Check = (snapshot: Snapshot, procedure: Procedure) => Finding[];

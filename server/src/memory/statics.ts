// Which statics are pinned, given all that the program does with them.

import type { Hazard } from '../ir/ir';
import { layoutOf } from './cells';
import { REASONS } from './reasons';
import type { Usage } from './usage';

export interface StaticMemory {
  /** Why it is not tracked. */
  readonly pinned?: string;
  /** It is a thread's handle that only one function names. */
  readonly isHandle: boolean;
}

export function memoryOfStatic(usage: Usage, hazards: ReadonlySet<Hazard>): StaticMemory {
  const sharing = usage.linkage.isOpen ?? usage.escapes ?? whyShared(usage);
  const layout = usage.entity && layoutOf(usage.entity);
  const pinned = typeof layout === 'string' ? layout : (usage.variable?.pinned ?? sharing ?? hazardFor(usage, hazards));
  return { pinned, isHandle: usage.isHandle && !sharing && usage.references <= 1 };
}

/** Why code that is not analysed may use the variable, or why it is not clear which definition counts. */
function whyShared(usage: Usage): string | undefined {
  const { entity, definitions, hasConditionalDefinition } = usage;
  if (definitions === 0) return REASONS.undefined;
  if (definitions > 1 && (entity?.storage !== 'internal' || hasConditionalDefinition)) return REASONS.duplicate;
  if (!entity) return undefined;
  if (entity.storage === 'internal' && entity.inHeader) return REASONS.header;
  if (entity.storage === 'external' && (hasConditionalDefinition || usage.isSystemName)) return REASONS.external;
  return usage.isMentionedElsewhere ? REASONS.unanalysed : undefined;
}

function hazardFor({ isRead, variable }: Usage, hazards: ReadonlySet<Hazard>): string | undefined {
  // No jump can lead to a read that is not there.
  if (isRead && hazards.has('jumps between calls')) return REASONS.nonLocalJump;
  if (hazards.has('nests a function')) return REASONS.nestedFunction;
  return variable?.isThreadLocal && hazards.has('uses OpenMP') ? REASONS.pragma : undefined;
}

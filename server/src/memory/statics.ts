// Decides whether a variable with static storage is pinned, given all that the program does with it.

import type { Hazard } from '../ir/ir';
import { layoutOf } from './cells';
import { REASONS } from './reasons';
import type { Usage } from './usage';

export interface StaticMemory {
  /** Why the variable is not tracked. */
  readonly pinned?: string;
  /** The variable is a thread handle, and only one function refers to it. */
  readonly isHandle: boolean;
}

export function memoryOfStatic(usage: Usage, hazards: ReadonlySet<Hazard>): StaticMemory {
  const escapeReason = usage.linkage.isOpen ?? usage.escapes ?? whyUntrackable(usage);
  const layout = usage.entity && layoutOf(usage.entity);
  const pinned = typeof layout === 'string' ? layout : (usage.variable?.pinned ?? escapeReason ?? whyHazardPins(usage, hazards));
  return { pinned, isHandle: usage.isHandle && !escapeReason && usage.references <= 1 };
}

/** Why code that is not analysed may use the variable, or why it is not clear which definition counts. */
function whyUntrackable(usage: Usage): string | undefined {
  const { entity, definitions, hasConditionalDefinition } = usage;
  if (definitions === 0) return REASONS.undefined;
  if (definitions > 1 && (entity?.storage !== 'internal' || hasConditionalDefinition)) return REASONS.duplicate;
  if (!entity) return undefined;
  if (entity.storage === 'internal' && entity.inHeader) return REASONS.header;
  if (entity.storage === 'external' && (hasConditionalDefinition || usage.isSystemName)) return REASONS.external;
  return usage.isMentionedElsewhere ? REASONS.unanalysed : undefined;
}

function whyHazardPins({ isRead, variable }: Usage, hazards: ReadonlySet<Hazard>): string | undefined {
  // A `longjmp` can only make a store live by leading to a read, so a variable that is never read stays tracked.
  if (isRead && hazards.has('jumps between calls')) return REASONS.nonLocalJump;
  if (hazards.has('nests a function')) return REASONS.nestedFunction;
  return variable?.isThreadLocal && hazards.has('uses OpenMP') ? REASONS.pragma : undefined;
}

// The units of a program as they are if every doubt about them is unfounded.

import { memoize } from '../base/memo';
import { assumingEntity } from '../ir/assuming';
import type { FileNames, FileSummary } from '../memory/usage';

/** A file without definitions may be one that was refused, and so stays open. */
export function assumingFile(file: FileSummary, summaries: FileSummary['summaries']): FileSummary {
  const openTo = file.openTo === 'a missing header' && summaries.length > 0 ? undefined : file.openTo;
  return { ...file, scope: assumingScope(file.scope), openTo, summaries };
}

/** Apart from the doubts in its definitions. */
export function hasDoubts({ openTo, scope, summaries }: FileSummary): boolean {
  if (openTo === 'a missing header') return true;
  if (!scope.isMentionedInDeadText) return false;
  return summaries.some(({ uses }) => uses.some(({ key, isDefined }) => isDefined && scope.isMentionedInDeadText?.(key)));
}

/** The same object for the same scope, so that an edit keeps what the names mean. */
const assumingScope = memoize((scope: FileNames): FileNames => ({
  entity(name) {
    const entity = scope.entity(name);
    return entity && assumingEntity(entity);
  },
  isMentionedElsewhere: (name) => scope.isMentionedElsewhere(name),
  isSystemName: (name) => scope.isSystemName(name),
  mayJumpBetweenCalls: () => scope.mayJumpBetweenCalls(),
}));

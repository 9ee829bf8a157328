// Which declarations can go, of the members and globals that nothing reads or stores to any more.

import { isMember } from '../project/keys';
import type { Project } from '../project/project';

/** The keys whose declarations can go together. */
export function removableDeclarations(
  project: Project,
  keys: Iterable<string>,
  isEditable: (path: string) => boolean,
): Set<string> {
  const going = new Set<string>();
  for (const key of keys) {
    const canGo = project.mentionsOf(key).every(({ cut, path }) => cut !== undefined && isEditable(path));
    if (canGo && !project.isPinnedDown(key) && (!isMember(key) || leavesAnother(project, key, going))) going.add(key);
  }
  return going;
}

/** A struct needs a member, in every configuration, and a flexible array does not count. */
const leavesAnother = (project: Project, member: string, going: ReadonlySet<string>): boolean =>
  project.firmMembersBeside(member).some((other) => !going.has(other));

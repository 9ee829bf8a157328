// Takes out the declarations and the initialisers of members and globals that nothing mentions any more.

import { groupBy } from '../base/collections';
import type { Span } from '../graph/flow-graph';
import { isMember } from '../project/keys';
import type { Project } from '../project/project';
import type { ListElement } from '../project/summary';
import type { Edit } from './text';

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

/** The edits that take these elements out of their lists. */
export function editsOfCuts(text: string, cuts: readonly ListElement[]): Edit[] {
  const lists = [...groupBy(cuts, ({ whole }) => whole.start).values()];
  return lists.flatMap((list) => editsOfList(text, list[0], new Set(list.map(({ index }) => index))));
}

/** A struct needs a member, in every configuration, and a flexible array does not count. */
const leavesAnother = (project: Project, member: string, going: ReadonlySet<string>): boolean =>
  project.firmMembersBeside(member).some((other) => !going.has(other));

function editsOfList(text: string, { elements, whole, emptied }: ListElement, gone: ReadonlySet<number>): Edit[] {
  if (gone.size === elements.length) return [{ ...(emptied === '' ? withItsLines(text, whole) : whole), text: emptied }];
  const lastKept = elements.findLastIndex((_, index) => !gone.has(index));
  return [...gone].map((index) => {
    const { start, end } = elements[index];
    return index < lastKept
      ? { start, end: elements[index + 1].start, text: '' }
      : { start: elements[index - 1].end, end, text: '' };
  });
}

/** A declaration that has its lines to itself takes them along, with the comment at their end. */
function withItsLines(text: string, { start, end }: Span): Span {
  const lineStart = Math.max(text.lastIndexOf('\n', start - 1), text.lastIndexOf('\r', start - 1)) + 1;
  const rest = /[ \t]*(?:\/\/(?:.*[^\\\r\n])?|\/\*(?:(?!\*\/)[^])*\*\/)?[ \t]*(?:\r\n|\r|\n|$)/y;
  rest.lastIndex = end;
  if (text.slice(lineStart, start).trim() === '' && rest.test(text)) return { start: lineStart, end: rest.lastIndex };
  return { start, end: end + (/^[ \t]*/.exec(text.slice(end, end + 80))?.[0].length ?? 0) };
}

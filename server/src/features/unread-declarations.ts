// Takes out the declarations and the initialisers of members and globals that nothing reads or stores to any more.

import { groupBy } from '../base/collections';
import { removeElements } from '../languages';
import type { Source } from '../languages/language';
import { isMember } from '../project/keys';
import type { PlacedMention, Project } from '../project/project';
import type { Draft } from './draft';
import { applyEdits, type Edit } from './text';

/** The project is as the draft leaves it. `originalOf` gives nothing for a file that may not be edited. */
export function removeDeclarations(
  project: Project,
  draft: Draft,
  keys: Iterable<string>,
  originalOf: (path: string) => Source | undefined,
): void {
  const going = new Set<string>();
  for (const key of keys) {
    const canGo = project.mentionsOf(key).every(({ cut, path }) => cut !== undefined && originalOf(path) !== undefined);
    if (canGo && !project.isPinnedDown(key) && (!isMember(key) || leavesAnother(project, key, going))) going.add(key);
  }
  const mentions = [...going].flatMap((key) => project.mentionsOf(key));
  const files = [...groupBy(mentions, ({ path }) => originalOf(path) as Source)];
  // All files lose their initialisers before any loses a declaration.
  for (const [source, here] of files) {
    const text = draft.textOf(source);
    const initializers = here.filter(({ role }) => role === 'initializer');
    draft.passThrough(source, applyEdits(text, editsOf(text, initializers)));
  }
  for (const [source, here] of files) draft.edit(source, editsOf(draft.textOf(source), here));
}

const editsOf = (text: string, mentions: readonly PlacedMention[]): Edit[] =>
  removeElements(
    text,
    mentions.flatMap(({ cut }) => cut ?? []),
  );

/** A struct needs a member, in every configuration, and a flexible array does not count. */
const leavesAnother = (project: Project, member: string, going: ReadonlySet<string>): boolean =>
  project.firmMembersBeside(member).some((other) => !going.has(other));

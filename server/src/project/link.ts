// Links the summaries of a project's files by plain reachability: a member, a global, a parameter or a result is needed if its
// value may get to an output or a branch, in whatever order the code runs.

import { groupBy } from '../base/collections';
import type { Work } from '../base/work';
import { reach } from '../solver/search';
import { type ByteUses, byteUsesOf } from './bytes';
import {
  functionOf,
  isIndirect,
  isMember,
  isQualified,
  isRecord,
  isResult,
  isVariable,
  nameOf,
  NEEDED,
  ownerOf,
  recordOf,
  resultKey,
} from './keys';
import { Relations } from './relations';
import type { Summary } from './summary';

/** What the link depends on, of one file. */
export interface LinkedFile extends Omit<Summary, 'mentions'> {
  readonly path: string;
  /** Code outside the project may use what it declares. */
  readonly isPublic?: boolean;
}

/** How much of the code that can use the files is among them. */
export type Extent =
  /** Other files of the project are not known, and may need anything that they can name. */
  | 'part'
  /** Code outside the project may use whatever is not private to a file. */
  | 'project'
  /** Code outside the project uses only what its public headers declare. */
  | 'whole program';

export interface Link {
  readonly relations: Relations;
  /** What counts as needed, whatever the flow of values says. */
  readonly pinned: ReadonlySet<string>;
  /** With those, what the project's own code needs. */
  readonly needed: ReadonlySet<string>;
  /** What else outside code, or code that may read bytes, could need. */
  readonly open: ReadonlySet<string>;
  /** What else text that was not read could need, each with the clause that says it does not. */
  readonly doubted: ReadonlyMap<string, string>;
}

/** A program that calls one of these may put a global's name together as it runs, or load code that uses it. */
const SYMBOL_LOOKUPS = ['dlsym', 'GetProcAddress'];

export function* link(files: readonly LinkedFile[], extent: Extent): Work<Link> {
  const relations = yield* Relations.of(files.map(({ facts }) => facts));
  const numbers = new Map(files.map(({ path }, file) => [path, file]));
  /** What the files declare, and those that they include. */
  const declaredInSightOf = (some: readonly LinkedFile[]): Set<string> => {
    const inSight = [...new Set(some.flatMap(({ path, includes }) => [path, ...includes]))].flatMap(
      (path) => numbers.get(path) ?? [],
    );
    return new Set(inSight.flatMap((file) => (files[file].facts.declares ?? []).map((key) => relations.keyIn(file, key))));
  };
  const published = declaredInSightOf(extent === 'whole program' ? files.filter(({ isPublic }) => isPublic) : []);
  // A header that declares what the project calls and does not define belongs to a library, which may use the rest too.
  const isOfLibrary = (key: string): boolean =>
    relations.table('calls').has(key) && !relations.table('defines').has(resultKey(key));
  for (const { facts } of files) if (facts.inHeader?.some(isOfLibrary)) for (const key of facts.inHeader) published.add(key);
  const looksUpSymbols = SYMBOL_LOOKUPS.some((name) => relations.isNamedIn('names', name) || relations.table('calls').has(name));
  const isPublished = (key: string): boolean =>
    published.has(ownerOf(key)) || (isIndirect(key) ? published.size > 0 : looksUpSymbols && isVariable(key));
  const isOpen = (key: string): boolean => !isQualified(key) && (extent !== 'whole program' || isPublished(key));
  const bytes = yield* byteUsesOf(relations, isOpen);
  const mayBeRead = (key: string): boolean =>
    isOpen(key) || (isMember(key) && (bytes.unproved.has(key) || bytes.unproved.has(recordOf(key))));

  const flows = relations.graph('flows');
  const sourcesOf = (key: string): string[] => [...flows.after(key), ...bytes.overlaps.after(key)];
  const defined = [...relations.table('defines').keys()].filter((key) => !isRecord(key));
  const isUsed = usesOf(relations, bytes);
  const pinned = new Set([...bytes.starts, ...relations.table('pins').keys(), ...defined.filter(isUsed)]);
  const needed = reach(
    [
      NEEDED,
      ...pinned,
      ...[...flows.starts].filter((key) => !relations.table('defines').has(key)),
      ...(extent === 'part' ? defined.filter(mayBeRead) : []),
    ],
    sourcesOf,
  );
  yield;
  const unneeded = defined.filter((key) => !needed.has(key));
  const further = (keys: readonly string[]): Set<string> =>
    reach(keys, (key) => sourcesOf(key).filter((each) => !needed.has(each)));
  const doubted = new Map<string, string>();
  for (const [unreadText, group] of groupBy(files, (file) => file.unreadText)) {
    if (unreadText === undefined) continue;
    const seen = declaredInSightOf(group);
    // It may declare a global for itself.
    const mayUse = (key: string): boolean =>
      (isVariable(key) && !isQualified(key)) || seen.has(isMember(key) ? recordOf(key) : functionOf(key));
    for (const key of further(unneeded.filter(mayUse))) if (!doubted.has(key)) doubted.set(key, `${unreadText} does not use it`);
    yield;
  }
  const stray = extent === 'whole program' ? variableOfUnseenCode(relations) : undefined;
  if (stray !== undefined)
    for (const key of further(unneeded.filter((each) => !isQualified(each))))
      if (!doubted.has(key)) doubted.set(key, `the code that defines '${stray}' does not use it`);
  for (const key of further(unneeded.filter((each) => relations.table('mayBeVolatile').has(each))))
    if (!doubted.has(key)) doubted.set(key, 'no type that could not be read is volatile');
  return { relations, pinned, needed, open: further(unneeded.filter(mayBeRead)), doubted };
}

/** One that the project declares and uses, and that nothing in sight defines. So a part of the program is generated, or elsewhere. */
function variableOfUnseenCode(relations: Relations): string | undefined {
  const isUsed = (key: string): boolean => relations.table('reads').has(key) || relations.table('stores').has(key);
  const mayBeDefined = (key: string): boolean =>
    (relations.table('defines').get(key) ?? relations.table('unparsedWords').get(key) ?? []).length > 0;
  return [...relations.table('expects').keys()].filter((key) => isUsed(key) && !mayBeDefined(key)).sort()[0];
}

/** Tells whether code whose flow of values is not in the summaries uses a key. */
function usesOf(relations: Relations, { signs }: ByteUses): (key: string) => boolean {
  // A file may know a record by another name than its definition has.
  const strays = new Set(relations.undefinedMembersIn('reads').map(nameOf));
  // Or a macro may rename a member in some files, as `#define free rpl_free` does.
  const isStray = (name: string): boolean => [name, ...relations.graph('expands').after(name)].some((each) => strays.has(each));
  return (key) => {
    if (relations.isNamedIn('unparsedWords', key)) return true;
    if (isMember(key))
      return signs.has(recordOf(key)) || relations.isNamedIn('memberNames', key) || (!isQualified(key) && isStray(nameOf(key)));
    if (relations.mayBeOfLibrary(key) || relations.isNamedIn('names', key)) return true;
    return isResult(key) && !relations.table('calls').has(functionOf(key));
  };
}

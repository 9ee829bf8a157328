// What a linked project says about each of its files, members and globals.

import { groupBy, obtain, sameElements } from '../base/collections';
import { memoize } from '../base/memo';
import { sameData } from '../base/same-data';
import type { Work } from '../base/work';
import { reach } from '../solver/search';
import { isMember, isQualified, isRecord, isResult, isVariable, nameOf, recordOf, unqualified } from './keys';
import { type Extent, type Link, link, type LinkedFile } from './link';
import { type Mention, NOTHING_KNOWN, type Outside, type Summary, type Unread } from './summary';

export interface ProjectFile {
  readonly path: string;
  readonly summary: Summary;
  /** Code outside the project may use what it declares. */
  readonly isPublic?: boolean;
  /** No fix may change it. */
  readonly isUntouchable?: boolean;
}

export type PlacedMention = Mention & { readonly path: string };

/** Keys are those of the link, in which what is private to a file is qualified, unless a method says otherwise. */
export class Project {
  private readonly numbers: ReadonlyMap<string, number>;

  private constructor(
    readonly files: readonly ProjectFile[],
    readonly extent: Extent,
    private readonly link: Link,
  ) {
    this.numbers = new Map(files.map(({ path }, file) => [path, file]));
  }

  /** It takes over the link of an earlier version, where only positions have changed. */
  static *of(files: readonly ProjectFile[], extent: Extent, earlier?: Project): Work<Project> {
    const linked = files.map(linkedFileOf);
    const isSame = earlier?.extent === extent && sameElements(linked, earlier.files.map(linkedFileOf), sameData);
    return new Project(files, extent, isSame ? earlier.link : yield* link(linked, extent));
  }

  has(path: string): boolean {
    return this.numbers.has(path);
  }

  /** Its keys are the file's own. With `trustsProject`, what only outside code could read counts as unneeded too. */
  outsideOf(path: string, trustsProject = false): Outside {
    const file = this.numbers.get(path);
    if (file === undefined) return NOTHING_KNOWN;
    const { summary } = this.files[file];
    const { unneeded, readElsewhere, unread } = obtain(keysByFile(this.link), `${trustsProject} ${file}`, () =>
      this.keysOutsideOf(file, trustsProject),
    );
    const definitions =
      unread.size > 0 ? summary.mentions.filter(({ role, key }) => role === 'definition' && unread.has(key)) : [];
    return {
      unneeded,
      readElsewhere,
      unread: [...groupBy(definitions, ({ key }) => key).values()].map(([first]) =>
        this.unreadAt(first, this.keyIn(path, first.key)),
      ),
    };
  }

  private keysOutsideOf(file: number, trustsProject: boolean): OutsideKeys {
    const { path, summary } = this.files[file];
    const { defines = [], stores = [], reads = [], passes = [] } = summary.facts;
    const linked = (key: string): string => this.link.relations.keyIn(file, key);
    // A file follows its own statics and functions more closely than the link does.
    const isShared = (key: string): boolean => isMember(key) || !isQualified(linked(key));
    const unneeded = [
      ...new Set([...defines.filter((key) => isVariable(key) || isResult(key)), ...stores, ...reads, ...passes]),
    ].filter((key) => this.isUnneeded(linked(key), trustsProject) && isShared(key));
    return {
      unneeded,
      readElsewhere: unneeded.filter((key) => this.isReadElsewhere(path, key)),
      unread: new Set(defines.filter((key) => this.isUnread(linked(key)) && isShared(key))),
    };
  }

  /** The key is the file's own. No fix changes what a function returns to other files, so a result always counts. */
  isReadElsewhere(path: string, key: string): boolean {
    return isResult(key) || this.filesThat('reads', this.keyIn(path, key)).some((other) => other !== this.numbers.get(path));
  }

  /** What a key of one file is called in the link. */
  keyIn(path: string, key: string): string {
    return this.link.relations.keyIn(this.numbers.get(path) as number, key);
  }

  isUnneeded(key: string, trustsProject = false): boolean {
    const { needed, open, doubted, relations } = this.link;
    const isNeeded = needed.has(key) || doubted.has(key) || (!trustsProject && open.has(key));
    return !isNeeded && !isRecord(key) && relations.table('defines').has(key);
  }

  /** Whether it would be reported, were it useless. The key is the file's own. */
  decides(path: string, own: string): boolean {
    const key = this.keyIn(path, own);
    return this.link.relations.table('defines').has(key) && !this.link.pinned.has(key);
  }

  /** The members and globals that are stored to, and that nothing needs. */
  unneededStores(trustsProject: boolean): string[] {
    return [...this.link.relations.table('stores').keys()].filter((key) => this.isUnneeded(key, trustsProject));
  }

  /** The key, and those that its value goes into or comes from, as far as nothing needs them. */
  chainThrough(key: string, trustsProject: boolean): Set<string> {
    const flows = this.link.relations.graph('flows');
    const isUnneeded = (other: string): boolean => this.isUnneeded(other, trustsProject);
    const targets = groupBy(
      [...flows.pairs()].filter(([target]) => isUnneeded(target)),
      ([, source]) => source,
    );
    const readers = reach([key], (source) => (targets.get(source) ?? []).map(([target]) => target));
    const all = reach(readers, (target) => [...flows.after(target)].filter(isUnneeded));
    return reach(all, (source) => (targets.get(source) ?? []).map(([target]) => target));
  }

  /** Whether some text that is not among its mentions depends on its declaration. */
  isPinnedDown(key: string): boolean {
    const { relations } = this.link;
    if (relations.isNamedIn('otherWords', key)) return true;
    const isStray = !isQualified(key) && relations.undefinedMembersIn('stores').some((other) => nameOf(other) === nameOf(key));
    return isMember(key) && (isStray || measuredIn(this.link).has(recordOf(key)));
  }

  /** The other members of its record that every configuration has, and that take room. */
  firmMembersBeside(member: string): string[] {
    return [...this.link.relations.table('firm').keys()].filter((key) => key !== member && recordOf(key) === recordOf(member));
  }

  isAccessed(key: string): boolean {
    return this.filesThat('reads', key).length + this.filesThat('stores', key).length > 0;
  }

  mentionsOf(key: string): PlacedMention[] {
    const plain = unqualified(key);
    return this.files.flatMap(({ path, summary }, file) => {
      const mentions = mentionsByKey(summary).get(plain);
      return mentions && this.link.relations.keyIn(file, plain) === key ? mentions.map((mention) => ({ ...mention, path })) : [];
    });
  }

  private filesThat(relation: 'reads' | 'stores', key: string): readonly number[] {
    return this.link.relations.table(relation).get(key) ?? [];
  }

  private isUnread(key: string): boolean {
    return !this.link.needed.has(key) && this.filesThat('stores', key).length > 0;
  }

  private unreadAt({ key: own, start, end }: Mention, key: string): Unread {
    const stores = this.mentionsOf(key).filter(({ role }) => role === 'write');
    const users = [...this.filesThat('reads', key), ...this.filesThat('stores', key)];
    return {
      key: own,
      start,
      end,
      isOpen: this.link.open.has(key),
      assumption: this.link.doubted.get(key),
      isRemovable:
        stores.every(({ isInMacro }) => !isInMacro) &&
        !users.some((file) => this.files[file].isUntouchable) &&
        !returnedIn(this.link).has(key) &&
        !suspectedIn(this.link).has(key),
      isDead: this.filesThat('reads', key).length === 0,
      stores: [...groupBy(stores, (store) => `${store.start} ${store.path}`).values()].map(([store]) => ({
        path: store.path,
        start: store.start,
        end: store.end,
      })),
    };
  }
}

const linkedFileOf = ({ path, isPublic, summary: { facts, includes, unreadText } }: ProjectFile): LinkedFile => ({
  path,
  isPublic,
  facts,
  includes,
  unreadText,
});

/** What of a file's `Outside` has no positions, and so holds for as long as the link does. */
interface OutsideKeys extends Omit<Outside, 'unread'> {
  readonly unread: ReadonlySet<string>;
}

const keysByFile = memoize((_link: Link) => new Map<string, OutsideKeys>());

const mentionsByKey = memoize(({ mentions }: Summary) => groupBy(mentions, ({ key }) => key));

/** What goes into a result. No safe fix changes that. */
const returnedIn = memoize(({ relations, needed }: Link) => {
  const results = [...relations.table('defines').keys()].filter((key) => isResult(key) && !needed.has(key));
  return reach(results, relations.graph('flows').after);
});

/** A suspect store stays, and so does what it reads. */
const suspectedIn = memoize(({ relations }: Link) => reach(relations.table('suspects').keys(), relations.graph('flows').after));

const measuredIn = memoize(({ relations }: Link) => reach(relations.table('measures').keys(), relations.graph('embeds').after));

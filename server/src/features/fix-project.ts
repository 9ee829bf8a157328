// Removes members and globals from all the files of a project: their stores, the chains that feed them, and their declarations.

import { groupBy, obtain, sameElements } from '../base/collections';
import { sameData } from '../base/same-data';
import type { Work } from '../base/work';
import type { Source } from '../languages/language';
import { isMember, isOfFunction, isResult } from '../project/keys';
import { Project } from '../project/project';
import type { Outside, Summary } from '../project/summary';
import type { RuleLevels } from '../rules';
import type { Session } from '../workspace/session';
import { Draft, type FixedProject } from './draft';
import { fixAll, type FixedProgram, type FixOptions } from './fix-all';
import { removeDeclarations } from './unread-declarations';

export interface EditableFile {
  readonly source: Source;
  readonly levels: RuleLevels;
  readonly exactTier?: FixOptions['exactTier'];
  /** Each call may give a new one, so that a large project is not held in memory at once. */
  session(): Session;
}

export interface ProjectFixOptions {
  /** It also removes what only code outside the project could read. */
  readonly unsafe: boolean;
  /** The key of the one member or global to remove. Without it, all that can go from the files concerned goes. */
  readonly only?: string;
  /** Files that have fixes of their own. Those are made too, since a branch that goes may have been all that read a member. */
  readonly alsoFix?: readonly string[];
  /** Undefined for a file that may not be edited. What would need an edit there stays altogether. */
  open(path: string): EditableFile | undefined;
}

/** It has only the files that change. Either all its edits are made, or none. */
export function* fixProject(project: Project, options: ProjectFixOptions): Work<FixedProject> {
  const { unsafe, only } = options;
  const remover = new Remover(options, only === undefined ? undefined : project.chainThrough(only, unsafe));
  const [seen, gone] = [new Set<string>(), new Set<string>()];
  let state: State = { project, draft: new Draft() };
  // The link ignores the order of statements, so a dead store that goes may have been all that made another member needed.
  let keys = remover.wantedIn(project);
  let isSettled: boolean;
  do {
    for (const key of keys) seen.add(key);
    const next: State | string = yield* remover.removeMost(state, keys);
    if (typeof next === 'string') return refused(next);
    const hasMore = remover.wantedIn(next.project).some((key) => !seen.has(key));
    state = only === undefined && !hasMore ? yield* remover.withOwnFixes(next) : next;
    isSettled = state === next;
    for (const key of keys) if (!state.project.isAccessed(key)) gone.add(key);
    // A key that stays has counted as needed. But this fix takes the place of a file's own, which removes some of its stores.
    if (only === undefined && keys.some((key) => !gone.has(key)))
      state = yield* remover.withOwnFixes(state, (path) => ({ ...project.outsideOf(path), unread: [] }));
    keys = remover.wantedIn(state.project);
  } while (!isSettled || keys.some((key) => !seen.has(key)));
  if (only !== undefined && !gone.has(only)) return refused('a store or a read of it cannot be removed');
  removeDeclarations(state.project, state.draft, gone, (path) => remover.open(path)?.source);
  return state.draft.result;
}

const refused = (refusal: string): FixedProject => ({ ...new Draft().result, refusal });

/** What can go from a file by itself, the members of its own records too. */
export function* fixFiles(session: Session, sources: readonly Source[], options: FixOptions): Work<FixedProgram> {
  const [source] = sources;
  const project = sources.length === 1 && !source.outside ? yield* projectOfOne(session, source) : undefined;
  if (!project?.unneededStores(false).length) return yield* fixAll(session, sources, options);
  const file = { source, levels: options.levels?.[0] ?? {}, exactTier: options.exactTier, session: () => session };
  const fixed = yield* fixProject(project, { unsafe: options.unsafe, open: () => file });
  return fixed.sources.length > 0 ? fixed : yield* fixAll(session, sources, options);
}

export function* projectOfOne(session: Session, source: Source): Work<Project | undefined> {
  const summarised = yield* session.summarise(source);
  return summarised && (yield* Project.of([{ path: source.path, summary: summarised.summary }], 'part'));
}

interface State {
  /** As the draft's edits leave it. */
  readonly project: Project;
  readonly draft: Draft;
}

interface FixedFile extends FixedProgram {
  /** Absent where nothing has changed. */
  readonly summary?: Summary;
}

/** Removes stores and reads. Where it gives a string, that says why nothing may be changed. */
class Remover {
  private readonly opened = new Map<string, EditableFile | undefined>();
  /** Most files are the same in the next attempt. */
  private readonly known = new Map<string, { text: string; outside: Outside; fixed: FixedFile }[]>();

  constructor(
    private readonly options: ProjectFixOptions,
    private readonly chain: ReadonlySet<string> | undefined,
  ) {}

  open(path: string): EditableFile | undefined {
    return obtain(this.opened, path, () => this.options.open(path));
  }

  wantedIn(project: Project): string[] {
    const isOn = (key: string): boolean => {
      const definitions = project.mentionsOf(key).filter(({ role }) => role === 'definition');
      return definitions.every(
        ({ path }) => this.open(path)?.levels[isMember(key) ? 'unread-member' : 'unread-global'] !== 'off',
      );
    };
    return project.unneededStores(this.options.unsafe).filter((key) => this.chain?.has(key) ?? isOn(key));
  }

  /** The stores in one file can go only if the reads in all others do. So it is tried, and tried again without what was left. */
  *removeMost(start: State, keys: readonly string[]): Work<State | string> {
    for (let going = keys; ;) {
      const end = yield* this.attempt(start, new Set(going));
      if (typeof end === 'string') return end;
      const gone = going.filter((key) => !end.project.isAccessed(key));
      if (gone.length === going.length) return end;
      if (this.options.only !== undefined && !gone.includes(this.options.only)) return start;
      going = gone;
    }
  }

  /** What the changed files' own fixes still find, such as some stores to a member that cannot go altogether. Itself if nothing. */
  *withOwnFixes(state: State, outsideOf = (path: string) => state.project.outsideOf(path)): Work<State> {
    const { project } = state;
    const [files, draft] = [[...project.files], state.draft.copy()];
    for (const [index, { path }] of project.files.entries()) {
      const file = draft.has(path) ? this.open(path) : undefined;
      if (!file) continue;
      const session = file.session();
      const source = { ...file.source, text: draft.textOf(file.source), outside: outsideOf(path) };
      const options = { wholeProgram: false, unsafe: this.options.unsafe, levels: [file.levels], exactTier: file.exactTier };
      const fixed = yield* fixAll(session, [source], options);
      const summary = fixed.edits.length > 0 ? (yield* session.summarise(fixed.sources[0]))?.summary : undefined;
      if (!summary) continue;
      draft.edit(file.source, fixed.edits, fixed.removed);
      files[index] = { ...files[index], summary };
    }
    return sameElements(files, project.files, Object.is)
      ? state
      : { project: yield* Project.of(files, project.extent, project), draft };
  }

  /** Once a callee has lost its reads of a parameter, what its callers compute for that can go. So it takes rounds. */
  private *attempt(start: State, going: ReadonlySet<string>): Work<State | string> {
    const [order, draft] = [readersFirst(start.project, going), start.draft.copy()];
    // This fix takes the place of a file's own, also where the file only loses a declaration or an initialiser.
    const mentioning = new Set([...going].flatMap((key) => start.project.mentionsOf(key).map(({ path }) => path)));
    for (const path of this.options.alsoFix ?? []) mentioning.add(path);
    for (let { project } = start; ;) {
      const files = [...project.files];
      for (const index of order) {
        const { path } = files[index];
        const outside = this.outsideOf(path, start.project, project, going);
        const isConcerned = mentioning.has(path) || outside.unneeded.some((key) => !isResult(key));
        const file = isConcerned ? this.open(path) : undefined;
        if (!file) continue;
        const { edits, removed, refusal, summary } = yield* this.fix(file, draft.textOf(file.source), outside);
        if (refusal !== undefined) return refusal;
        if (!summary) continue;
        draft.edit(file.source, edits, removed);
        files[index] = { ...files[index], summary };
      }
      if (sameElements(files, project.files, Object.is)) return { project, draft };
      project = yield* Project.of(files, project.extent, project);
    }
  }

  /** It takes for granted that the other files lose their reads of what goes. Any other member or global counts as needed. */
  private outsideOf(path: string, start: Project, now: Project, going: ReadonlySet<string>): Outside {
    const { unneeded } = start.outsideOf(path, this.options.unsafe);
    const goes = (key: string): boolean => going.has(start.keyIn(path, key));
    const isPassed = (key: string): boolean => isOfFunction(key) && (this.chain?.has(start.keyIn(path, key)) ?? true);
    const readElsewhere = unneeded.filter((key) => isPassed(key) && now.isReadElsewhere(path, key));
    return { unneeded: unneeded.filter((key) => goes(key) || isPassed(key)), readElsewhere, unread: [] };
  }

  private *fix(file: EditableFile, text: string, outside: Outside): Work<FixedFile> {
    const { source, levels } = file;
    const known = obtain(this.known, source.path, () => []);
    const earlier = known.find((each) => each.text === text && sameData(each.outside, outside));
    if (earlier) return earlier.fixed;
    const { chain, options } = this;
    const session = file.session();
    const result = yield* fixAll(session, [{ ...source, text, outside }], {
      wholeProgram: false,
      unsafe: options.unsafe && !chain,
      levels: [chain ? {} : levels],
      unneeded: chain ? 'only' : 'too',
    });
    const [after] = result.sources;
    const fixed = { ...result, summary: after.text === text ? undefined : (yield* session.summarise(after))?.summary };
    // With the same outside, the result has nothing more to lose.
    known.push({ text, outside, fixed }, { text: after.text, outside, fixed: { sources: [after], edits: [], removed: 0 } });
    return fixed;
  }
}

/** The numbers of the files. One that reads a key comes before those that store to it, unless they form a cycle. */
function readersFirst(project: Project, keys: ReadonlySet<string>): Set<number> {
  const keysOf = (file: number, relation: 'reads' | 'stores'): string[] => {
    const { path, summary } = project.files[file];
    return (summary.facts[relation] ?? []).map((key) => project.keyIn(path, key)).filter((key) => keys.has(key));
  };
  const files = [...project.files.keys()];
  const reads = groupBy(
    files.flatMap((file) => keysOf(file, 'reads').map((key) => ({ file, key }))),
    ({ key }) => key,
  );
  const [seen, order] = [new Set<number>(), new Set<number>()];
  const visit = (file: number): void => {
    if (seen.has(file)) return;
    seen.add(file);
    for (const key of keysOf(file, 'stores')) for (const read of reads.get(key) ?? []) visit(read.file);
    order.add(file);
  };
  files.forEach(visit);
  return order;
}

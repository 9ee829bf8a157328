// Removes members and globals from all the files of a project: their stores, the chains that feed them, and their declarations.

import { groupBy, obtain } from '../base/collections';
import { sameData } from '../base/same-data';
import type { Work } from '../base/work';
import { removeElements } from '../languages';
import type { Source, TextEdit } from '../languages/language';
import { isMember, isResult } from '../project/keys';
import { type PlacedMention, Project } from '../project/project';
import type { Outside } from '../project/summary';
import type { RuleLevels } from '../rules';
import type { Session } from '../workspace/session';
import { fixAll, type FixedProgram, type FixOptions } from './fix-all';
import { applyEdits, composeEdits, type Edit } from './text';
import { removableDeclarations } from './unread-declarations';

export interface EditableFile {
  readonly source: Source;
  readonly levels: RuleLevels;
  /** Each call may give a new one, so that a large project is not held in memory at once. */
  session(): Session;
}

export interface ProjectFixOptions {
  /** It also removes what only code outside the project could read. */
  readonly unsafe: boolean;
  /** The key of the one member or global to remove. Without it, all that can go from the files concerned goes. */
  readonly only?: string;
  /** Undefined for a file that may not be edited. What would need an edit there stays altogether. */
  open(path: string): EditableFile | undefined;
}

export interface FixedProject extends FixedProgram {
  /** A way to the result on which the project builds after each step: reads go first, then stores, initialisers and declarations. */
  readonly steps: readonly { readonly path: string; readonly before: string; readonly after: string }[];
}

/** It has only the files that change. Either all its edits are made, or none. */
export function* fixProject(project: Project, options: ProjectFixOptions): Work<FixedProject> {
  const { unsafe, only } = options;
  const chain = only === undefined ? undefined : project.chainThrough(only, unsafe);
  const isWanted = (key: string): boolean => {
    const definitions = project.mentionsOf(key).filter(({ role }) => role === 'definition');
    const rule = isMember(key) ? 'unread-member' : 'unread-global';
    return chain?.has(key) ?? definitions.every(({ path }) => options.open(path)?.levels[rule] !== 'off');
  };
  const going = new Set(project.unneededStores(unsafe).filter(isWanted));
  // The stores in one file can go only if the reads in all others do. So it is tried, and tried again without what was left.
  while (only === undefined || going.has(only)) {
    const attempt = new Attempt(project, options, going, chain);
    const refusal = yield* attempt.removeStores();
    if (refusal !== undefined) return refused(refusal);
    const left = [...going].filter((key) => attempt.project.isAccessed(key));
    if (left.length === 0) return attempt.withDeclarationsRemoved();
    for (const key of left) going.delete(key);
  }
  return refused('a store or a read of it cannot be removed');
}

const refused = (refusal: string): FixedProject => ({ sources: [], edits: [], steps: [], removed: 0, refusal });

/** What can go from a file by itself, the members of its own records too. */
export function* fixFiles(session: Session, sources: readonly Source[], options: FixOptions): Work<FixedProgram> {
  const [source] = sources;
  const project = sources.length === 1 && !source.outside ? yield* projectOfOne(session, source) : undefined;
  if (!project?.unneededStores(false).length) return yield* fixAll(session, sources, options);
  const file = { source, levels: options.levels?.[0] ?? {}, session: () => session };
  const fixed = yield* fixProject(project, { unsafe: options.unsafe, open: () => file });
  return fixed.sources.length > 0 ? fixed : yield* fixAll(session, sources, options);
}

export function* projectOfOne(session: Session, source: Source): Work<Project | undefined> {
  const summarised = yield* session.summarise(source);
  return summarised && (yield* Project.of([{ path: source.path, summary: summarised.summary }], 'part'));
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

class Attempt {
  /** As the edits so far have left it. */
  project: Project;
  /** For each file, against its original text. */
  private readonly edits = new Map<string, readonly Edit[]>();
  private readonly steps: FixedProject['steps'][number][] = [];
  /** What each file was last fixed with. */
  private readonly tried = new Map<string, Outside>();
  private readonly opened = new Map<string, EditableFile | undefined>();
  private removed = 0;

  constructor(
    private readonly original: Project,
    private readonly options: ProjectFixOptions,
    private readonly going: ReadonlySet<string>,
    private readonly chain: ReadonlySet<string> | undefined,
  ) {
    this.project = original;
  }

  /** Once a callee has lost its reads of a parameter, what its callers compute for that can go. So it takes rounds. */
  *removeStores(): Work<string | undefined> {
    const { chain, options } = this;
    const order = readersFirst(this.original, this.going);
    for (;;) {
      const files = [...this.project.files];
      const stepsBefore = this.steps.length;
      for (const index of order) {
        const { path } = files[index];
        const outside = this.outsideOf(path);
        const isNew = outside.unneeded.some((key) => !isResult(key)) && !sameData(outside, this.tried.get(path));
        const file = isNew ? this.open(path) : undefined;
        if (!file) continue;
        this.tried.set(path, outside);
        const session = file.session();
        const { sources, edits, removed, refusal } = yield* fixAll(session, [{ ...this.sourceOf(path), outside }], {
          wholeProgram: false,
          unsafe: options.unsafe && !chain,
          levels: [chain ? {} : file.levels],
          unneeded: chain ? 'only' : 'too',
        });
        if (refusal !== undefined) return refusal;
        const summarised = edits.length > 0 ? yield* session.summarise(sources[0]) : undefined;
        if (!summarised) continue;
        this.edit(path, edits);
        this.removed += removed;
        files[index] = { ...files[index], summary: summarised.summary };
      }
      if (this.steps.length === stepsBefore) return undefined;
      this.project = yield* Project.of(files, this.project.extent, this.project);
    }
  }

  withDeclarationsRemoved(): FixedProject {
    const keys = removableDeclarations(this.project, this.going, (path) => this.open(path) !== undefined);
    const mentions = [...keys].flatMap((key) => this.project.mentionsOf(key));
    const declaring: FixedProject['steps'][number][] = [];
    for (const [path, here] of groupBy(mentions, ({ path }) => path)) {
      const { text } = this.sourceOf(path);
      const editsOf = (some: readonly PlacedMention[]): Edit[] =>
        removeElements(
          text,
          some.flatMap(({ cut }) => cut ?? []),
        );
      // All files lose their initialisers before any loses a declaration.
      const between = applyEdits(text, editsOf(here.filter(({ role, key }) => role === 'initializer' && isMember(key))));
      const edits = editsOf(here);
      this.steps.push({ path, before: text, after: between });
      declaring.push({ path, before: between, after: applyEdits(text, edits) });
      this.compose(path, edits);
    }
    return {
      sources: [...this.edits.keys()].map((path) => this.sourceOf(path)),
      edits: [...this.edits].flatMap(([path, edits]) => edits.map((edit): TextEdit => ({ ...edit, path }))),
      steps: [...this.steps, ...declaring].filter(({ before, after }) => before !== after),
      removed: this.removed,
    };
  }

  /** It takes for granted that the other files lose their reads of what goes. Any other member or global counts as needed. */
  private outsideOf(path: string): Outside {
    const { original: project, going, chain } = this;
    const { unneeded } = project.outsideOf(path, this.options.unsafe);
    const goes = (key: string): boolean => going.has(project.keyIn(path, key));
    const isPassed = (key: string): boolean => key.includes('(') && (chain?.has(project.keyIn(path, key)) ?? true);
    const readElsewhere = unneeded.filter((key) => isPassed(key) && this.project.isReadElsewhere(path, key));
    return { unneeded: unneeded.filter((key) => goes(key) || isPassed(key)), readElsewhere, unread: [] };
  }

  private open(path: string): EditableFile | undefined {
    return obtain(this.opened, path, () => this.options.open(path));
  }

  /** As the edits so far have left it. */
  private sourceOf(path: string): Source {
    const { source } = this.open(path) as EditableFile;
    return { ...source, text: applyEdits(source.text, this.edits.get(path) ?? []) };
  }

  private edit(path: string, edits: readonly Edit[]): void {
    const before = this.sourceOf(path).text;
    this.steps.push({ path, before, after: applyEdits(before, edits) });
    this.compose(path, edits);
  }

  private compose(path: string, edits: readonly Edit[]): void {
    const { source } = this.open(path) as EditableFile;
    this.edits.set(path, composeEdits(source.text, this.edits.get(path) ?? [], edits));
  }
}

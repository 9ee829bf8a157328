// Removes members and globals from all the files of a project: their stores, the chains that feed them, and their declarations.

import { obtain } from '../base/collections';
import { sameData } from '../base/same-data';
import type { Work } from '../base/work';
import type { Source, TextEdit } from '../languages/language';
import { isResult, unqualified } from '../project/keys';
import { Project } from '../project/project';
import type { Outside } from '../project/summary';
import type { RuleLevels } from '../rules';
import type { Session } from '../workspace/session';
import { fixAll, type FixedProgram, type FixOptions } from './fix-all';
import { applyEdits, composeEdits, type Edit } from './text';
import { removeDeclarations } from './unread-declarations';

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

/** It has only the files that change. Either all its edits are made, or none. */
export function* fixProject(project: Project, options: ProjectFixOptions): Work<FixedProgram> {
  const { unsafe, only } = options;
  const chain = only === undefined ? undefined : project.chainThrough(only, unsafe);
  const isWanted = (key: string): boolean => {
    const definitions = project.mentionsOf(key).filter(({ role }) => role === 'definition');
    const rule = unqualified(key).includes('.') ? 'unread-member' : 'unread-global';
    return chain?.has(key) ?? definitions.every(({ path }) => options.open(path)?.levels[rule] !== 'off');
  };
  const going = new Set(project.unneededStores(unsafe).filter(isWanted));
  // The stores in one file can go only if the reads in all others do. So it is tried, and tried again without what was left.
  for (;;) {
    const attempt = new Attempt(project, options, going, chain);
    const refusal = yield* attempt.removeStores();
    if (refusal !== undefined) return { sources: [], edits: [], removed: 0, refusal };
    const left = [...going].filter((key) => attempt.project.isAccessed(key));
    if (left.length === 0) return attempt.withDeclarationsRemoved();
    for (const key of left) going.delete(key);
    if (only !== undefined && !going.has(only))
      return { sources: [], edits: [], removed: 0, refusal: 'a store or a read of it cannot be removed' };
  }
}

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

interface Changed {
  readonly original: Source;
  edits: readonly Edit[];
}

class Attempt {
  /** As the edits so far have left it. */
  project: Project;
  private readonly changed = new Map<string, Changed>();
  /** What each file was last fixed with. */
  private readonly tried = new Map<string, Outside>();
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
    for (let hasChanged = true; hasChanged;) {
      const files = [...this.project.files];
      hasChanged = false;
      for (const [index, { path }] of files.entries()) {
        const outside = this.outsideOf(path);
        const isNew = outside.unneeded.some((key) => !isResult(key)) && !sameData(outside, this.tried.get(path));
        const file = isNew ? this.options.open(path) : undefined;
        if (!file) continue;
        this.tried.set(path, outside);
        const session = file.session();
        const { sources, edits, removed, refusal } = yield* fixAll(
          session,
          [{ ...file.source, text: this.textOf(path, file), outside }],
          {
            wholeProgram: false,
            unsafe: this.options.unsafe && !this.chain,
            levels: [this.chain ? {} : file.levels],
            unneeded: this.chain ? 'only' : 'too',
          },
        );
        if (refusal !== undefined) return refusal;
        const summarised = edits.length > 0 ? yield* session.summarise(sources[0]) : undefined;
        if (!summarised) continue;
        this.edit(file, edits);
        this.removed += removed;
        files[index] = { ...files[index], summary: summarised.summary };
        hasChanged = true;
      }
      this.project = yield* Project.of(files, this.project.extent, this.project);
    }
    return undefined;
  }

  withDeclarationsRemoved(): FixedProgram {
    const textOf = (path: string): string | undefined => {
      const file = this.options.open(path);
      return file && this.textOf(path, file);
    };
    const cuts = removeDeclarations(this.project, this.going, textOf);
    for (const path of new Set(cuts.map((cut) => cut.path)))
      this.edit(
        this.options.open(path) as EditableFile,
        cuts.filter((cut) => cut.path === path),
      );
    const changed = [...this.changed.values()];
    return {
      sources: changed.map(({ original, edits }) => ({ ...original, text: applyEdits(original.text, edits) })),
      edits: changed.flatMap(({ original: { path }, edits }) => edits.map((edit): TextEdit => ({ ...edit, path }))),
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

  private textOf(path: string, { source }: EditableFile): string {
    return applyEdits(source.text, this.changed.get(path)?.edits ?? []);
  }

  private edit({ source }: EditableFile, edits: readonly Edit[]): void {
    const changed = obtain(this.changed, source.path, () => ({ original: source, edits: [] }));
    changed.edits = composeEdits(source.text, changed.edits, edits);
  }
}

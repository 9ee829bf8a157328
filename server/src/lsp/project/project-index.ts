// The summaries of a project's files, kept up to date with the disk and the editor's texts, and their link.

import fs from 'node:fs';
import path from 'node:path';

import { obtain } from '../../base/collections';
import { HEAP_MEGABYTES, heapLimit } from '../../base/heap';
import { sameData } from '../../base/same-data';
import { finish, type Work } from '../../base/work';
import { cacheIn } from '../../host/cache-folder';
import { DiskHost } from '../../host/disk-host';
import { causeOf } from '../../host/errors';
import { isInside, isSearched, isWithin, statusOf } from '../../host/folders';
import { refuseIfTooLongForHeap } from '../../host/heap-limit';
import { ProjectFiles } from '../../host/project-files';
import { extentOf, isPublicFile, sourcesOfProject } from '../../host/project-sources';
import { RecordingHost } from '../../host/recording-host';
import { ResultCache } from '../../host/result-cache';
import { isLinkedPath, isProjectPath, languageById, summaryOfForeign } from '../../languages';
import type { Host, Language, Source, Summarised } from '../../languages/language';
import { Project, type ProjectFile } from '../../project/project';
import type { Summary } from '../../project/summary';
import type { FileChange } from '../../workspace/document';
import { overlaid } from '../../workspace/overlay';
import type { Session } from '../../workspace/session';
import { Sessions } from '../../workspace/sessions';
import { readSettings, type Settings } from '../../workspace/settings';
import { Sources } from '../../workspace/sources';
import { folderOf } from '../configuration';

export interface ProjectLayout {
  readonly root: string;
  /** The folder whose settings say whether the project is a whole program. */
  readonly top: string;
  /** Those of the workspace. */
  readonly folders: readonly string[];
}

export interface Update {
  /** The open files that have changed. One without a text is closed. */
  readonly texts: ReadonlyMap<string, string | undefined>;
  readonly onDisk: readonly FileChange[];
  /** The editor's settings for each folder of the workspace. */
  readonly chosen: ReadonlyMap<string, object>;
}

/** Why some of the project's text is not known. That text may be what needs a value, so then there is no link. */
export interface Gap {
  readonly gap: string;
  /** The settings or the compilation database that someone has to mend. */
  readonly culprit?: string;
}

/** Of C text. Indexing more would take a core for a long time, only to fill the heap. */
const MAX_MEGABYTES = Math.floor(HEAP_MEGABYTES / 32);

/** So many open files keep their syntax trees, which make the summary after an edit cheap. */
const MAX_SESSIONS = 4;

export class ProjectIndex {
  readonly disk: DiskHost;
  readonly host: Host;
  readonly texts = new Map<string, string>();
  createSession!: () => Session;
  onProgress?: (done: number, total: number) => void;
  private chosen: Update['chosen'] = new Map();
  private readonly recording: RecordingHost;
  private readonly cache?: ResultCache;
  private readonly sources: Sources;
  private readonly projectFiles: ProjectFiles;
  private readonly settingsByFolder = new Map<string, Settings>();
  private readonly sessions = new Map<string, Session>();
  private readonly summaries = new Map<string, { readonly summary: Summary; readonly configuration: Source }>();
  /** By each file that was read or looked for, the files whose summaries rest on it. */
  private readonly dependents = new Map<string, Set<string>>();
  private readonly realPaths = new Map<string, string>();
  /** By their real paths. */
  private members = new Map<string, string>();
  private listed?: readonly string[];
  private fault?: Gap;
  private mayHaveMissedChanges = true;
  private linking?: { readonly work: Work<Project | Gap>; result?: Project | Gap };
  private last?: Project;

  private constructor(readonly layout: ProjectLayout) {
    const store = cacheIn();
    this.disk = new DiskHost([layout.root, ...layout.folders.filter((folder) => !isWithin(layout.root, folder))], store);
    this.host = overlaid(this.disk, (file) => this.texts.get(file));
    this.recording = new RecordingHost(this.host);
    this.cache = store && new ResultCache(store, this.host, layout.root);
    this.sources = new Sources(this.host);
    this.projectFiles = new ProjectFiles(this.disk);
  }

  static async of(layout: ProjectLayout): Promise<ProjectIndex> {
    const index = new ProjectIndex(layout);
    index.createSession = await new Sessions(index.recording).factoryFor(languageById('c') as Language);
    return index;
  }

  update({ texts, onDisk, chosen }: Update): void {
    for (const [file, text] of texts) {
      const before = this.read(file);
      if (text === undefined) this.texts.delete(file);
      else this.texts.set(file, text);
      if (text === undefined) this.disk.forget(file);
      if (this.read(file) !== before) this.drop([{ path: file, isCreatedOrDeleted: before === undefined }]);
    }
    this.changedOnDisk(onDisk);
    this.mayHaveMissedChanges ||= onDisk.length > 0 || !sameData(chosen, this.chosen);
    this.chosen = chosen;
    this.linking = undefined;
  }

  /** Looks at the disk for changes that nobody has reported, and returns whether there are any. */
  rescan(): boolean {
    const changed = this.disk.forgetChanged().filter((file) => !this.texts.has(file) || mayIncludeSource(this.disk, file));
    this.settingsByFolder.clear();
    const earlierFault = this.fault;
    this.fault = undefined;
    const listed = sourcesOfProject(this.disk, this.layout.root, this.extent, (folder, error) => {
      this.fault ??= { gap: `${folder} cannot be read: ${causeOf(error)}` };
    });
    const bytes = listed.filter(isLinkedPath).reduce((sum, file) => sum + (statusOf(file)?.size ?? 0), 0);
    if (bytes > MAX_MEGABYTES * 2 ** 20)
      this.fault ??= { gap: `the project's C files are larger than ${heapLimit(MAX_MEGABYTES, 'MB')}` };
    const before = this.listed ?? listed;
    this.listed = listed;
    const [old, now] = [new Set(before), new Set(listed)];
    const comeOrGone = [...before.filter((file) => !now.has(file)), ...listed.filter((file) => !old.has(file))];
    this.changedOnDisk([
      ...changed.map((file) => ({ path: file, isCreatedOrDeleted: false })),
      ...comeOrGone.map((file) => ({ path: file, isCreatedOrDeleted: true })),
    ]);
    return changed.length + comeOrGone.length > 0 || !sameData(earlierFault, this.fault);
  }

  /** Makes the next link look at the disk and the settings again. */
  distrust(): void {
    this.mayHaveMissedChanges = true;
    this.linking = undefined;
  }

  /** The link of the present texts. All who wait share one run, and an update loses none of its summaries. */
  *linked(): Work<Project | Gap> {
    for (;;) {
      const linking = (this.linking ??= { work: this.link() });
      if (linking.result) return linking.result;
      // After a failure the next request starts anew.
      this.linking = undefined;
      linking.result = linking.work.next().value ?? undefined;
      this.linking = linking;
      yield;
    }
  }

  read(file: string): string | undefined {
    return this.host.read(file, { encoding: this.settingsOf(file).encoding });
  }

  settingsOf(file: string): Settings {
    return obtain(this.settingsByFolder, path.dirname(file), () => {
      const folder = folderOf(this.layout.folders, file);
      return readSettings(this.chosen.get(folder), folder, this.projectFiles.nearest(file).settings).settings;
    });
  }

  /** Undefined for a file that is not C, or cannot be read. */
  sourceOf(file: string): Source | undefined {
    const text = isLinkedPath(file) ? this.read(file) : undefined;
    return text === undefined ? undefined : this.sources.configure(file, text, this.settingsOf(file)).source;
  }

  summaryOf(file: string): Summary | undefined {
    return this.summaries.get(file)?.summary;
  }

  /** Whether another file's summary rests on this one's text. */
  isDependency(file: string): boolean {
    return this.dependents.has(file);
  }

  get dependencies(): Iterable<string> {
    return this.dependents.keys();
  }

  private get extent(): Project['extent'] {
    return extentOf(this.settingsOf(path.join(this.layout.top, 'any')));
  }

  private *link(): Work<Project | Gap> {
    for (;;) {
      if (this.mayHaveMissedChanges) this.reconsider();
      if (this.fault) return this.fault;
      this.findMembers();
      const missing = [...this.members.values()].filter((file) => !this.summaries.has(file));
      if (missing.length === 0) break;
      for (const [done, file] of missing.entries()) {
        this.onProgress?.(done, missing.length);
        yield;
        const gap = this.summarise(file);
        if (gap) return gap;
        // Reading takes a while, and the editor reports only changes to files that are known to matter.
        this.mayHaveMissedChanges ||= !this.texts.has(file);
      }
    }
    const files = [...this.members.values()].map((file) => this.projectFileOf(file));
    return (this.last = yield* Project.of(files, this.extent, this.last));
  }

  private reconsider(): void {
    this.mayHaveMissedChanges = false;
    this.rescan();
    this.realPaths.clear();
    for (const [file, { configuration }] of this.summaries)
      if (!sameData(configuration, this.sources.configure(file, '', this.settingsOf(file)).source)) this.summaries.delete(file);
  }

  private realPathOf(file: string): string {
    return obtain(this.realPaths, file, () => this.disk.realPath(file));
  }

  /** An open file counts although it is not saved yet. Of two paths to one file, the one that is open counts. */
  private findMembers(): void {
    const open = [...this.texts.keys()].filter((file) => isProjectPath(file) && isSearched(this.layout.root, file));
    const byRealPath = new Map([...(this.listed ?? []).toReversed(), ...open].map((file) => [this.realPathOf(file), file]));
    this.members = new Map([...byRealPath].sort(([, first], [, second]) => (first < second ? -1 : 1)));
    for (const file of this.summaries.keys()) if (this.members.get(this.realPathOf(file)) !== file) this.summaries.delete(file);
  }

  private projectFileOf(file: string): ProjectFile {
    const summary = this.summaryOf(file) as Summary;
    // An include may spell a path through a symbolic link.
    const includes = summary.includes.flatMap((each) => this.members.get(this.realPathOf(each)) ?? []);
    const isPublic = isPublicFile(file, this.layout.root, this.settingsOf(file), isInside(this.layout.top, file));
    return { path: file, summary: { ...summary, includes }, isPublic };
  }

  private summarise(file: string): Gap | undefined {
    const { source: configuration, configurationFiles, problem } = this.sources.configure(file, '', this.settingsOf(file));
    // Without the flags of its build, a file may hide reads in a header that is never opened.
    const fault = problem ? { problem, path: configurationFiles.at(-1) } : this.projectFiles.nearest(file);
    if (fault.problem) return { gap: fault.problem.replace(/\.$/, ''), culprit: fault.path };
    try {
      const { summary, dependencies } = this.parsed(file) ?? this.wordsOf(file);
      this.summaries.set(file, { summary, configuration });
      for (const each of [...dependencies, ...configurationFiles]) obtain(this.dependents, each, () => new Set()).add(file);
      return undefined;
    } catch (error) {
      return { gap: `${file} cannot be read: ${causeOf(error)}` };
    }
  }

  private parsed(file: string): Summarised | undefined {
    const source = this.sourceOf(file);
    try {
      return (
        source && (this.texts.has(file) ? this.parsedOpen(source) : (this.cache?.summaryOf(source) ?? this.parsedSaved(source)))
      );
    } catch {
      this.sessions.delete(file);
      return undefined;
    }
  }

  private parsedOpen(source: Source): Summarised | undefined {
    refuseIfTooLongForHeap([source.text]);
    const session = this.sessions.get(source.path) ?? this.createSession();
    this.sessions.delete(source.path);
    this.sessions.set(source.path, session);
    if (this.sessions.size > MAX_SESSIONS) this.sessions.delete([...this.sessions.keys()][0]);
    return finish(session.summarise(source));
  }

  private parsedSaved(source: Source): Summarised | undefined {
    this.recording.clear();
    const summarised = finish(this.createSession().summarise(source));
    const { questions } = this.recording;
    // Each edit in a header would otherwise fill the cache with summaries that nobody asks for again.
    const isSaved = questions.every(([kind, file]) => kind !== 'file' || !this.isUnsaved(file, source.encoding));
    if (summarised && isSaved) this.cache?.keepSummary(source, summarised.summary, questions);
    return summarised;
  }

  private isUnsaved(file: string, encoding: string | undefined): boolean {
    return this.texts.has(file) && this.texts.get(file) !== this.disk.read(file, { encoding });
  }

  /** What is not parsed may do anything with what it names. */
  private wordsOf(file: string): Summarised {
    const text = this.read(file) ?? fs.readFileSync(file, 'latin1').replaceAll('\0', '');
    return { summary: summaryOfForeign(file, text), dependencies: new Set() };
  }

  private changedOnDisk(changes: readonly FileChange[]): void {
    for (const { path: file } of changes) this.disk.forget(file);
    const discovered = changes.flatMap((change) => (change.isCreatedOrDeleted ? this.disk.discover(change.path) : []));
    const all = [...changes, ...discovered.map((file) => ({ path: file, isCreatedOrDeleted: true }))];
    this.drop(all.filter((change) => change.isCreatedOrDeleted || !this.texts.has(change.path)));
    // A file that begins to include a `.c` file can use its statics.
    const includers = new Set(all.map((change) => change.path).filter((file) => mayIncludeSource(this.disk, file)));
    for (const file of includers.size > 0 ? this.summaries.keys() : [])
      if (this.disk.includersOf(file, this.settingsOf(file).encoding).some((each) => includers.has(each)))
        this.summaries.delete(file);
  }

  /** A file that comes or goes may change what any search for its name finds. */
  private drop(changes: readonly FileChange[]): void {
    const names = new Set(changes.filter((change) => change.isCreatedOrDeleted).map((change) => path.basename(change.path)));
    const namesakes = names.size > 0 ? [...this.dependents.keys()].filter((file) => names.has(path.basename(file))) : [];
    const changed = changes.map((change) => change.path);
    for (const file of changed) this.summaries.delete(file);
    for (const file of [...changed, ...namesakes])
      for (const dependent of this.dependents.get(file) ?? []) this.summaries.delete(dependent);
  }
}

export const mayIncludeSource = (host: Host, file: string): boolean =>
  isProjectPath(file) && /\.c[">]/.test(host.read(file) ?? '');

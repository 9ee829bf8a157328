// What the server knows of one project. From a change until the link of the new texts, the outside needs everything.

import path from 'node:path';

import { sameData } from '../../base/same-data';
import { filesUnder, isSearched, isWithin, statusOf } from '../../host/folders';
import { isProjectPath } from '../../languages';
import type { Outside, Summary } from '../../project/summary';
import type { FileChange } from '../../workspace/document';
import { PROJECT_FILE } from '../../workspace/settings';
import { Progress } from '../progress';
import { DROPPED } from '../scheduler';
import type { Server } from '../server';
import { digestOfSummary, moved } from './moves';
import { type Gap, mayIncludeSource, type ProjectLayout } from './project-index';
import { ProjectThread } from './thread';

/** While someone types, the other thread hears nothing. */
const PAUSE_MILLISECONDS = 200;

export class LiveProject {
  /** Counts the changes that may matter. An answer holds if this has stayed the same since its question. */
  version = 0;
  /** Why there is no link, although the index is complete. */
  gap?: Gap;
  private readonly thread: ProjectThread;
  private readonly progress: Progress;
  private isLinked = false;
  private readonly outsides = new Map<string, Outside>();
  private digests = new Map<string, string>();
  private saved: ReadonlySet<string> = new Set();
  private watched?: ReadonlySet<string>;
  /** The files that were edited since the link, and whose facts have yet to be compared. */
  private readonly unchecked = new Set<string>();
  /** The files whose findings point to text that has moved. They are shown anew at the next pause. */
  private readonly shifted = new Set<string>();
  private unsent = { texts: new Set<string>(), onDisk: [] as FileChange[] };
  private timer?: NodeJS.Timeout;
  private linking = Promise.resolve();

  constructor(
    private readonly server: Server,
    readonly layout: ProjectLayout,
  ) {
    this.progress = new Progress(server, 'Faint is indexing the project');
    this.thread = new ProjectThread({ layout, client: server.client }, (error) => this.fail(error));
    this.unsent.texts = new Set(server.files.keys());
    this.changed();
  }

  get isIndexing(): boolean {
    return !this.isLinked && this.gap === undefined && this.thread.isRunning;
  }

  /** `summarise` gives the summary of the file's present text. */
  outsideOf(file: string, summarise?: () => Summary): Outside | undefined {
    if (summarise && this.unchecked.has(file)) this.compare(file, summarise());
    if (this.outsides.has(file) && this.unchecked.size > 0) this.doubt('link', summarise && file);
    return this.outsides.get(file);
  }

  /** Comes before an answer about a file, so that none rests on an edit elsewhere that is not looked at yet. */
  confirm(file: string): void {
    if (this.outsides.has(file) && [...this.unchecked].some((other) => other !== file)) this.doubt('link');
  }

  openedOrClosed(file: string): void {
    this.unsent.texts.add(file);
    if (!this.mayMatter(file)) return;
    this.digests.delete(file);
    if (this.unchecked.has(file)) this.doubt('link');
    if (!this.server.files.has(file)) this.outsides.delete(file);
    this.changed();
  }

  /** `isAnalysed` says that the file's own analysis will follow, and tell whether its facts have changed. */
  edited(file: string, isAnalysed: boolean): void {
    this.unsent.texts.add(file);
    if (!this.mayMatter(file)) return;
    this.changed();
    if (!this.digests.has(file)) this.doubt('summaries');
    else if (isAnalysed) this.unchecked.add(file);
    else this.doubt('link');
  }

  changedOnDisk(change: FileChange): void {
    const file = change.path;
    // Some saves are reported as a new file.
    const isCreatedOrDeleted =
      change.isCreatedOrDeleted && !(this.saved.has(file) && this.server.files.has(file) && statusOf(file));
    const isSetting = [PROJECT_FILE, '.gitignore'].includes(path.basename(file));
    // Any change may close a gap.
    const mayMend = this.gap !== undefined && isSearched(this.layout.root, file);
    const isFolder = (): boolean => isCreatedOrDeleted && (this.watched?.has(file) || this.holdsSources(file));
    if (!isSetting && !mayMend && !isProjectPath(file) && !this.watched?.has(path.basename(file)) && !isFolder()) return;
    this.unsent.onDisk.push({ path: file, isCreatedOrDeleted });
    this.changed();
    const isSave = !isSetting && !isCreatedOrDeleted && this.server.files.has(file) && !mayIncludeSource(this.server.disk, file);
    if (!isSave) this.doubt('summaries');
  }

  reconfigure(): void {
    this.changed();
    this.doubt('summaries');
  }

  /** Catches the changes that no watcher has reported. */
  async rereadDisk(): Promise<void> {
    while (this.thread.isRunning) {
      const hasChanges = await this.thread.ask('hasUnreportedChanges', undefined);
      if (hasChanges === true) this.reconfigure();
      if (hasChanges !== DROPPED) return;
    }
  }

  /** No watcher looks outside the workspace, which may be only a part of its repository. */
  async rereadUnwatchedDisk(): Promise<void> {
    const { root, folders } = this.layout;
    if (!this.server.isWatching || !folders.some((folder) => isWithin(folder, root))) await this.rereadDisk();
  }

  /** Waits for the link of the present texts, and says whether there is one. */
  async settle(): Promise<boolean> {
    for (let linking; linking !== this.linking || this.timer; await linking) {
      if (this.timer) this.flush();
      linking = this.linking;
    }
    return this.isLinked;
  }

  /** Gives `DROPPED` where there is no link, or something has changed before the answer. */
  readonly ask: ProjectThread['ask'] = async (question, argument, onNews) => {
    if (!this.isLinked || !(await this.settle())) return DROPPED;
    const { version } = this;
    const answer = await this.thread.ask(question, argument, (news) => version === this.version && onNews?.(news));
    return version === this.version ? answer : DROPPED;
  };

  stop(): void {
    this.version++;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.thread.stop();
    this.progress.end();
    this.doubt('summaries');
  }

  /** Until the first link, it is not known which files the sources include. */
  private mayMatter(file: string): boolean {
    return isProjectPath(file) || !this.watched || this.watched.has(path.basename(file));
  }

  /** A folder that comes is reported without its files. */
  private holdsSources(folder: string): boolean {
    if (!isSearched(this.layout.root, folder) || !statusOf(folder)?.isDirectory()) return false;
    for (const file of filesUnder(folder, () => undefined)) if (isProjectPath(file)) return true;
    return false;
  }

  private compare(file: string, summary: Summary): void {
    if (digestOfSummary(summary) !== this.digests.get(file)) return this.doubt('link', file);
    this.unchecked.delete(file);
    for (const [owner, outside] of this.outsides) {
      const now = moved(outside, owner, file, summary);
      if (sameData(now, outside)) continue;
      this.outsides.set(owner, now);
      if (owner === file) continue;
      this.server.workspace.invalidate(owner);
      this.shifted.add(owner);
    }
  }

  /** `analysing` is a file whose analysis is just asking, and so needs no notice. */
  private doubt(what: 'link' | 'summaries', analysing?: string): void {
    this.isLinked = false;
    this.unchecked.clear();
    this.replaceOutsides(new Map(), analysing);
    this.server.events.emit('doubted', this, what);
  }

  private replaceOutsides(outsides: ReadonlyMap<string, Outside>, analysing?: string): void {
    const files = new Set([...this.outsides.keys(), ...outsides.keys(), ...this.shifted]);
    const changed = [...files].filter((file) => this.shifted.has(file) || !sameData(outsides.get(file), this.outsides.get(file)));
    this.shifted.clear();
    this.outsides.clear();
    for (const [file, outside] of outsides) this.outsides.set(file, outside);
    for (const file of changed) if (file !== analysing) this.server.makeStale(file);
  }

  private changed(): void {
    this.version++;
    this.flushAtPause();
  }

  /** The open files' analyses come first, since the threads may share a core. */
  private flushAtPause(): void {
    const atPause = (): void => (this.server.scheduler.isBusy ? this.flushAtPause() : this.flush());
    clearTimeout(this.timer);
    this.timer = this.thread.isRunning ? setTimeout(atPause, PAUSE_MILLISECONDS).unref() : undefined;
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.linking = this.link().catch((error: unknown) => this.fail(error));
  }

  private async link(): Promise<void> {
    const { version, server } = this;
    const chosen = await server.configuration.chosenByFolder();
    if (version !== this.version) return;
    const { texts, onDisk } = this.unsent;
    this.unsent = { texts: new Set(), onDisk: [] };
    this.thread.update({
      texts: new Map([...texts].map((file) => [file, server.files.get(file)?.content.getText()])),
      onDisk,
      chosen,
    });
    const answer = await this.thread.ask('link', undefined, (news) => 'done' in news && this.progress.report(news));
    if (answer === DROPPED || version !== this.version) return;
    this.progress.end();
    this.noteGap('gap' in answer ? answer : undefined);
    if ('gap' in answer) {
      server.connection.console.warn(`Each file is checked without the others, since ${answer.gap}.`);
      return this.doubt('summaries');
    }
    this.isLinked = true;
    this.digests = new Map(answer.digests);
    this.saved = answer.saved;
    this.watched = answer.watched;
    this.unchecked.clear();
    this.replaceOutsides(answer.outsides);
    server.events.emit('linked', this);
  }

  /** The editor asks why a file shows so little only when it gets the file's diagnostics. */
  private noteGap(gap: Gap | undefined): void {
    if (sameData(gap, this.gap)) return;
    this.gap = gap;
    for (const file of this.server.files.keys()) if (isWithin(this.layout.root, file)) this.server.makeStale(file);
  }

  private fail(error: unknown): void {
    this.progress.end();
    this.noteGap({ gap: 'the project could not be indexed' });
    this.doubt('summaries');
    this.server.messages.fail('index the project', error);
  }
}

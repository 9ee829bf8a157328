import { basename } from 'node:path';

import type { Host, Language } from '../languages/language';
import type { Outside, Summary } from '../project/summary';
import { Document, type FileChange } from './document';
import { AnalysisCache } from './analysis-cache';
import { overlaid } from './overlay';
import { Sessions } from './sessions';
import { PROJECT_FILE, type Settings } from './settings';
import { Sources } from './sources';

export interface WorkspaceDriver {
  readonly disk: Host;
  settingsFor(path: string): Promise<Settings>;
  /** Something other than its own text has made this document's analysis stale. */
  onStale(path: string): void;
  /** The text that others read of a file has changed. `isAnalysed` says that the file has an analysis of its own. */
  onNewText?(path: string, isAnalysed: boolean): void;
  /** What the project needs of a document. Each analysis asks, and the driver invalidates it when the answer changes. */
  outsideOf?(path: string, summarise: () => Summary): Outside | undefined;
  warn(problem: string): void;
}

interface OpenFile {
  text: string;
  /** Absent for a file that only others use, such as a header that is open as C++. */
  readonly language?: Language;
  loading?: Promise<Document>;
  document?: Document;
}

/** The files that are open in an editor, laid over the disk. It decides what a change makes stale. */
export class Workspace {
  private readonly files = new Map<string, OpenFile>();
  readonly host: Host;
  private readonly sessions: Sessions;
  private readonly sources: Sources;
  private readonly cache = new AnalysisCache();

  constructor(private readonly driver: WorkspaceDriver) {
    this.host = overlaid(driver.disk, (path) => this.files.get(path)?.text);
    this.sessions = new Sessions(this.host);
    this.sources = new Sources(this.host);
  }

  open(path: string, text: string, language: Language | undefined): void {
    this.changing(path, () => this.files.set(path, { text, language }));
  }

  edit(path: string, text: string): void {
    const file = this.files.get(path);
    if (!file) return;
    this.changing(path, () => (file.text = text));
    file.document?.edit(text);
  }

  close(path: string): void {
    this.files.get(path)?.document?.close();
    this.changing(path, () => this.files.delete(path));
  }

  changedOnDisk(change: FileChange): void {
    if (change.isCreatedOrDeleted || !this.files.has(change.path)) this.announce(change);
    if (basename(change.path) === PROJECT_FILE) void this.reconfigure();
    for (const [path, { document }] of this.files) {
      if (!document) continue;
      const { encoding } = document.settings;
      const users = [...this.host.includersOf(path, encoding), ...this.host.otherPathsOf(path, encoding)];
      if (!users.includes(change.path) || document.dependsOn(change)) continue;
      // The file has just begun to include this one, or is a new link to it.
      document.invalidate();
      this.driver.onStale(path);
    }
  }

  /** Undefined where the file is not open, or is in no language that is analysed. */
  document(path: string): Promise<Document> | undefined {
    const file = this.files.get(path);
    return file?.language && (file.loading ??= this.load(path, file, file.language));
  }

  /** Asks for each document's settings again. */
  async reconfigure(): Promise<void> {
    await Promise.allSettled([...this.files.values()].map((file) => file.loading));
    for (const { document } of this.files.values()) {
      if (document?.configure(await this.driver.settingsFor(document.path))) this.driver.onStale(document.path);
    }
  }

  invalidate(path: string): void {
    this.files.get(path)?.document?.invalidate();
  }

  /** For a change that any search by name may depend on, such as that of the workspace's folders. */
  invalidateAll(): void {
    for (const [path, { document }] of this.files) {
      document?.invalidate();
      if (document) this.driver.onStale(path);
    }
  }

  private async load(path: string, file: OpenFile, language: Language): Promise<Document> {
    const [settings, createSession] = await Promise.all([this.driver.settingsFor(path), this.sessions.factoryFor(language)]);
    const configure: Sources['configure'] = (...inputs) => {
      const configured = this.sources.configure(...inputs);
      if (configured.problem) this.driver.warn(configured.problem);
      return configured;
    };
    file.document = new Document(path, file.text, settings, createSession, configure, this.cache, (summarise) =>
      this.driver.outsideOf?.(path, summarise),
    );
    return file.document;
  }

  /**
   * Applies a change, and notifies the other documents only if the file's text differs, as it does not when a saved file
   * is opened.
   */
  private changing(path: string, change: () => void): void {
    const before = this.host.read(path);
    change();
    if (this.host.read(path) === before) return;
    this.announce({ path, isCreatedOrDeleted: false });
    const file = this.files.get(path);
    this.driver.onNewText?.(path, file?.language !== undefined && !file.document?.isExcluded);
  }

  private announce(change: FileChange): void {
    for (const [path, { document }] of this.files) {
      if (path !== change.path && document?.notice(change)) this.driver.onStale(path);
    }
  }
}

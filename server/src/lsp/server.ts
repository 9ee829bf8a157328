// What the features share: the open files, and a way to run work on their analyses.

import { EventEmitter } from 'node:events';

import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
} from 'vscode-languageserver';

import { cacheIn } from '../host/cache-folder';
import { DiskHost } from '../host/disk-host';
import { causeOf } from '../host/errors';
import { ProjectFiles } from '../host/project-files';
import type { Work } from '../base/work';
import type { Document, FileChange } from '../workspace/document';
import type { Snapshot } from '../workspace/session';
import { Workspace } from '../workspace/workspace';
import { Baselines } from './baselines';
import { Configuration } from './configuration';
import type { Messages } from './messages';
import type { OpenFile } from './open-file';
import { Places } from './places';
import type { LiveProject } from './project/live-project';
import { Projects } from './project/projects';
import { PrologFiles } from './prolog-files';
import { DROPPED, Scheduler } from './scheduler';
import { pathOf } from './uris';

/** Registers its handlers, and returns the capabilities that it adds. */
export type Feature = (server: Server) => ServerCapabilities;

/** An open file with the analysis of its present text. */
export interface Analysed {
  readonly file: OpenFile;
  readonly document: Document;
  readonly snapshot: Snapshot;
}

export type Query<Result> = (analysed: Analysed) => Work<Result>;

export type Tier = 'fast' | 'exact';

interface Events {
  shutdown: [];
  stale: [file: OpenFile, cause: 'own text' | 'something else'];
  closed: [file: OpenFile];
  /** The link is that of the present texts. */
  linked: [project: LiveProject];
  /** It is no longer, and the summaries of files that are not open may be stale too. */
  doubted: [project: LiveProject, what: 'link' | 'summaries'];
  /** The findings of a file that is not open have changed. */
  reported: [];
}

export class Server {
  readonly client: ClientCapabilities;
  /** A client that can pull diagnostics may rather have them pushed, so that the fast tier's need not wait for the exact tier. */
  readonly isPulled: boolean;
  /** The client can be asked to report changes on disk. */
  readonly isWatching: boolean;
  readonly configuration: Configuration;
  readonly disk: DiskHost;
  readonly baselines: Baselines;
  readonly workspace: Workspace;
  readonly projects = new Projects(this);
  readonly prolog: PrologFiles;
  /** The client has sent `initialized`, so it takes requests. */
  readonly ready: Promise<unknown>;
  readonly events = new EventEmitter<Events>();
  /** By path. */
  readonly files = new Map<string, OpenFile>();
  /** What `workspace/executeCommand` can run. Their arguments come from the client. */
  readonly commands = new Map<string, (argument: unknown, token: CancellationToken) => Promise<unknown>>();
  readonly scheduler = new Scheduler();

  constructor(
    readonly connection: Connection,
    readonly messages: Messages,
    parameters: InitializeParams,
  ) {
    this.client = parameters.capabilities;
    this.ready = new Promise((resolve) => connection.onInitialized(resolve));
    // At a refresh, Neovim pulls either the workspace's diagnostics or those of its open files, so one kind would stay stale.
    const prefersPush = parameters.initializationOptions?.pushDiagnostics === true || parameters.clientInfo?.name === 'Neovim';
    this.isPulled = this.client.textDocument?.diagnostic !== undefined && !prefersPush;
    this.isWatching = this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    this.disk = new DiskHost([], cacheIn());
    this.baselines = new Baselines(this.disk, (problem) => messages.warnOnce(problem));
    this.prolog = new PrologFiles(this.disk);
    this.configuration = new Configuration(connection, messages, new ProjectFiles(this.disk), parameters);
    this.disk.setRoots(this.configuration.folders);
    this.workspace = new Workspace({
      disk: this.disk,
      settingsFor: (path) => this.configuration.settingsFor(path),
      warn: (problem) => messages.warnOnce(problem),
      onStale: (path) => this.makeStale(path),
      onNewText: (path, isAnalysed) => this.projects.all.forEach((project) => project.edited(path, isAnalysed)),
      outsideOf: (path, summarise) => this.projects.of(path)?.outsideOf(path, summarise),
    });
    this.events.on('shutdown', () => this.projects.stop());
  }

  makeStale(path: string): void {
    this.workspace.invalidate(path);
    const file = this.files.get(path);
    if (file) this.events.emit('stale', file, 'something else');
  }

  changedOnDisk(change: FileChange): void {
    this.workspace.changedOnDisk(change);
    if (this.baselines.isInUse(change.path))
      for (const file of this.files.values()) this.events.emit('stale', file, 'something else');
    for (const project of this.projects.all) project.changedOnDisk(change);
  }

  /** For one answer. Other files are read in this encoding. */
  places(encoding?: string): Places {
    return new Places((path) => this.disk.read(path, { encoding }), this.files);
  }

  fileAt(uri: string): OpenFile | undefined {
    // An untitled document keeps its made-up path when the workspace's folders change, so the URI is tried first.
    const spelled = [...this.files.values()].find((file) => file.uri === uri);
    return spelled ?? this.files.get(pathOf(uri));
  }

  /** Catches the changes that no watcher reports: some clients have none, and none looks outside the workspace. */
  rereadDisk(): void {
    for (const path of this.disk.forgetChanged()) this.changedOnDisk({ path, isCreatedOrDeleted: false });
  }

  /** Comes before each answer, so that none rests on a header that has changed unreported. */
  rereadUnwatchedDisk(): void {
    if (!this.isWatching) this.rereadDisk();
  }

  /**
   * Answers a request about the text that the file has now, or gives null where it is not analysed.
   * `task` completes "Faint could not …".
   */
  async answer<Result>(
    task: string,
    uri: string,
    token: CancellationToken,
    query: Query<Result>,
    tier: Tier = 'exact',
  ): Promise<Result | null> {
    const file = this.fileAt(uri);
    if (!file) return null;
    this.rereadUnwatchedDisk();
    const result = await this.run(file, () => !token.isCancellationRequested, query, tier).catch((error: unknown) => {
      this.messages.fail(task, error);
      throw new ResponseError(LSPErrorCodes.RequestFailed, `Faint could not ${task}: ${causeOf(error)}`);
    });
    if (result !== DROPPED) return result;
    throw token.isCancellationRequested
      ? new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.')
      : new ResponseError(LSPErrorCodes.ContentModified, 'The file has changed.');
  }

  /** Runs a query once the file is analysed. An edit drops it, so all its positions are of one text. */
  async run<Result>(
    file: OpenFile,
    isWanted: () => boolean,
    query: Query<Result>,
    tier: Tier = 'exact',
  ): Promise<Result | null | typeof DROPPED> {
    const { version } = file;
    const document = await this.workspace.document(file.path);
    if (!document || document.isExcluded) return null;
    file.checkLength();
    return this.scheduler.run(
      this.afterAnalysis(file, document, query, tier),
      () => !file.isClosed && file.version === version && isWanted(),
    );
  }

  private *afterAnalysis<Result>(file: OpenFile, document: Document, query: Query<Result>, tier: Tier): Work<Result> {
    for (;;) {
      this.projects.of(file.path)?.confirm(file.path);
      const snapshot = yield* tier === 'fast' ? document.analyse() : document.analyseExactly();
      const result = yield* query({ file, document, snapshot });
      // A header, a setting or another file may have changed at one of the query's pauses.
      this.projects.of(file.path)?.confirm(file.path);
      if (document.isCurrent(snapshot)) return result;
    }
  }
}

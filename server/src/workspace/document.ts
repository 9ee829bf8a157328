import nodePath from 'node:path';

import { sameData } from '../base/same-data';
import type { Source, TranslateOptions, Translation } from '../languages/language';
import type { Work } from '../base/work';
import type { Span } from '../graph/flow-graph';
import { AnalysisCache, type CachedAnalysis } from './analysis-cache';
import { matches } from './patterns';
import { refined, type Session, type Snapshot } from './session';
import type { Settings } from './settings';
import type { ConfiguredSource } from './sources';

/** A file that changed, in the editor or on disk. */
export interface FileChange {
  readonly path: string;
  /** The file was created or deleted, so a search for an include by name may have another answer. */
  readonly isCreatedOrDeleted: boolean;
}

type Outcome = { readonly snapshot: Snapshot } | { readonly error: unknown };

interface RunningAnalysis {
  readonly work: Work<Snapshot>;
  /** The files that changed while it ran. Whether it read one of them is known only at its end. */
  readonly changesMeanwhile: FileChange[];
}

/** In dense code, for an estimate of an analysis's size. */
const CHARACTERS_PER_TOKEN = 3;
const TOKENS_PER_EDGE = 3;

/**
 * An open file and its analysis. The analysis advances only while someone waits for it,
 * and all who wait share one run. While nobody waits, it may be dropped to make room for others.
 */
export class Document {
  readonly options: TranslateOptions = { wholeProgram: false };
  private session?: Session;
  private run?: RunningAnalysis;
  private outcome?: Outcome;
  private refinement?: { readonly work: Work<Snapshot>; result?: Snapshot };
  private dependencies: ReadonlySet<string> = new Set();
  private configurationFiles: readonly string[] = [];
  /** The translations of the current text, settings and dependencies. A dropped analysis, made again, adds another. */
  private current = new WeakSet<Translation>();
  private hasFailed = false;
  private waiting = 0;
  /** The size of the last finished analysis. Macros can make it far larger than the text suggests. */
  private edgeCount = 0;
  private readonly analysis: CachedAnalysis = {
    size: () => Math.max(this.text.length / CHARACTERS_PER_TOKEN, this.edgeCount * TOKENS_PER_EDGE),
    isAwaited: () => this.waiting > 0,
    isRunning: () => this.run !== undefined,
    advance: () => this.advance(),
    drop: () => {
      this.forgetResults();
      this.session = undefined;
    },
  };

  constructor(
    readonly path: string,
    private text: string,
    private currentSettings: Settings,
    readonly createSession: () => Session,
    private readonly configureSource: (path: string, text: string, settings: Settings) => ConfiguredSource,
    private readonly cache = new AnalysisCache(),
    private readonly outsideOf?: TranslateOptions['outsideOf'],
  ) {}

  get settings(): Settings {
    return this.currentSettings;
  }

  get isExcluded(): boolean {
    return matches(this.settings.exclude, this.path, 'file');
  }

  get source(): Source {
    const { source, configurationFiles } = this.configureSource(this.path, this.text, this.settings);
    this.configurationFiles = configurationFiles;
    return source;
  }

  /** The analysis of the newest text. It starts again if the document goes stale at a pause. */
  *analyse(): Work<Snapshot> {
    this.waiting++;
    try {
      while (!this.outcome) {
        // While another document's analysis has to finish first, advance that one instead of waiting idly.
        const next = (this.run ? undefined : this.cache.runBefore(this.analysis)) ?? this.analysis;
        next.advance();
        if (!this.outcome) yield;
      }
    } finally {
      this.waiting--;
    }
    this.cache.use(this.analysis);
    if ('error' in this.outcome) throw this.outcome.error;
    return this.outcome.snapshot;
  }

  /** Like `analyse`, with the exact tier's answers. */
  *analyseExactly(): Work<Snapshot> {
    this.waiting++;
    try {
      for (;;) {
        const fast = yield* this.analyse();
        const refinement = (this.refinement ??= { work: refined(fast, this.settings) });
        if (refinement.result) return refinement.result;
        // After a failure the next request starts anew.
        this.refinement = undefined;
        refinement.result = refinement.work.next().value ?? undefined;
        this.refinement = refinement;
        if (!refinement.result) yield;
      }
    } finally {
      this.waiting--;
    }
  }

  /** See `Session.analysePart`. Undefined too where no analysis is under way, or the one that was may have gone stale. */
  *analysePart(span: Span): Work<Snapshot | undefined> {
    const { run, session } = this;
    const part = run && session && (yield* session.analysePart(this.source, span));
    const isStale = (change: FileChange): boolean => this.dependsOn(change, part?.translation.dependencies);
    return this.run === run && !run?.changesMeanwhile.some(isStale) ? part : undefined;
  }

  /** Whether nothing that the snapshot rests on has changed since. */
  isCurrent(snapshot: Snapshot): boolean {
    return this.current.has(snapshot.translation);
  }

  edit(text: string): void {
    this.text = text;
    this.invalidate();
  }

  /** Changes the settings, and returns whether that made the analysis stale. */
  configure(settings: Settings): boolean {
    if (sameData(settings, this.settings)) return false;
    this.currentSettings = settings;
    this.invalidate();
    return true;
  }

  /** Takes note of a change to another file, and returns whether that made it stale. */
  notice(change: FileChange): boolean {
    // A failed analysis has no list of the files that it read, so any change may matter.
    const isStale = this.dependsOn(change) || this.hasFailed;
    if (isStale) this.invalidate();
    else this.run?.changesMeanwhile.push(change);
    return isStale;
  }

  invalidate(): void {
    this.current = new WeakSet();
    this.hasFailed = false;
    this.forgetResults();
  }

  close(): void {
    this.invalidate();
    this.cache.drop(this.analysis);
  }

  private forgetResults(): void {
    // Ending the generator runs its `finally` blocks, which free what the garbage collector cannot.
    (this.run?.work as Generator | undefined)?.return(undefined);
    this.run = undefined;
    this.outcome = undefined;
    this.refinement = undefined;
  }

  private advance(): void {
    if (!this.run) this.cache.use(this.analysis);
    try {
      this.session ??= this.createSession();
      const options = { ...this.options, outsideOf: this.outsideOf };
      this.run ??= { work: this.session.analyse([this.source], options), changesMeanwhile: [] };
      const step = this.run.work.next();
      if (!step.done) return;
      const { translation } = step.value;
      this.dependencies = translation.dependencies;
      this.edgeCount = edgeCountOf(translation);
      if (!this.run.changesMeanwhile.some((change) => this.dependsOn(change))) {
        this.outcome = { snapshot: step.value };
        this.current.add(translation);
      }
    } catch (error) {
      // A session's caches are valid at its pauses, but not after a failure.
      this.session = undefined;
      this.outcome = { error };
      this.hasFailed = true;
    }
    this.run = undefined;
  }

  /**
   * Whether the change makes the analysis stale. A new file can satisfy an include that failed before, so there a
   * dependency with the same file name is enough.
   */
  dependsOn({ path, isCreatedOrDeleted }: FileChange, dependencies = this.dependencies): boolean {
    if (this.configurationFiles.includes(path)) return true;
    if (!isCreatedOrDeleted) return dependencies.has(path);
    const name = nodePath.basename(path);
    return [...dependencies].some((dependency) => nodePath.basename(dependency) === name);
  }
}

function edgeCountOf({ program }: Translation): number {
  let count = 0;
  for (const { bodies } of program.procedures) for (const { edges } of bodies) count += edges.length;
  return count;
}

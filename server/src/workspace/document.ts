import nodePath from 'node:path';
import { isDeepStrictEqual } from 'node:util';

import type { Source, TranslateOptions } from '../languages/language';
import type { Work } from '../solver/work';
import { matches } from './patterns';
import { refined, type Session, type Snapshot } from './session';
import type { Settings } from './settings';
import type { ConfiguredSource } from './sources';

/** A file that changed, in the editor or on disk. */
export interface FileChange {
  readonly path: string;
  /** It appeared or vanished, so a search by name may now have another answer. */
  readonly movesName: boolean;
}

type Outcome = { readonly snapshot: Snapshot } | { readonly error: unknown };

interface Run {
  readonly work: Work<Snapshot>;
  /** Only at its end is it known whether the run read one of these. */
  readonly changesMeanwhile: FileChange[];
}

/**
 * An open file and its analysis. The analysis advances only while someone waits for it,
 * and all who wait share one run.
 */
export class Document {
  readonly options: TranslateOptions = { wholeProgram: false };
  private session?: Session;
  private run?: Run;
  private outcome?: Outcome;
  private refinement?: { readonly work: Work<Snapshot>; result?: Snapshot };
  private dependencies: ReadonlySet<string> = new Set();
  private consulted: readonly string[] = [];

  constructor(
    readonly path: string,
    private text: string,
    private currentSettings: Settings,
    readonly createSession: () => Session,
    private readonly configureSource: (path: string, text: string, settings: Settings) => ConfiguredSource,
  ) {}

  get settings(): Settings {
    return this.currentSettings;
  }

  get isExcluded(): boolean {
    return matches(this.settings.exclude, this.path, 'file');
  }

  get source(): Source {
    const { source, consulted } = this.configureSource(this.path, this.text, this.settings);
    this.consulted = consulted;
    return source;
  }

  /** The analysis of the newest text. It starts again if the document goes stale at a pause. */
  *analyse(): Work<Snapshot> {
    while (!this.outcome) {
      this.advance();
      if (!this.outcome) yield;
    }
    if ('error' in this.outcome) throw this.outcome.error;
    return this.outcome.snapshot;
  }

  /** The same with the exact tier's answers. */
  *analyseExactly(): Work<Snapshot> {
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
  }

  /** Whether nothing that the snapshot rests on has changed since. */
  isCurrent(snapshot: Snapshot): boolean {
    return this.outcome !== undefined && 'snapshot' in this.outcome && this.outcome.snapshot.translation === snapshot.translation;
  }

  edit(text: string): void {
    this.text = text;
    this.invalidate();
  }

  /** Returns whether that made it stale. */
  configure(settings: Settings): boolean {
    if (isDeepStrictEqual(settings, this.settings)) return false;
    this.currentSettings = settings;
    this.invalidate();
    return true;
  }

  /** Takes note of a change to another file, and returns whether that made it stale. */
  notice(change: FileChange): boolean {
    // What a failed run read is unknown.
    const isStale = this.dependsOn(change) || (this.outcome !== undefined && 'error' in this.outcome);
    if (isStale) this.invalidate();
    else this.run?.changesMeanwhile.push(change);
    return isStale;
  }

  invalidate(): void {
    // Ending the generator runs its `finally` blocks, which free what the garbage collector cannot.
    (this.run?.work as Generator | undefined)?.return(undefined);
    this.run = undefined;
    this.outcome = undefined;
    this.refinement = undefined;
  }

  private advance(): void {
    try {
      this.session ??= this.createSession();
      this.run ??= { work: this.session.analyse([this.source], this.options), changesMeanwhile: [] };
      const step = this.run.work.next();
      if (!step.done) return;
      this.dependencies = step.value.translation.dependencies;
      if (!this.run.changesMeanwhile.some((change) => this.dependsOn(change))) this.outcome = { snapshot: step.value };
    } catch (error) {
      // A session's caches are valid at its pauses, but not after a failure.
      this.session = undefined;
      this.outcome = { error };
    }
    this.run = undefined;
  }

  /** A search by name follows a path of that name that was tried in vain, which is a dependency. */
  dependsOn({ path, movesName }: FileChange): boolean {
    if (this.consulted.includes(path)) return true;
    if (!movesName) return this.dependencies.has(path);
    const name = nodePath.basename(path);
    return [...this.dependencies].some((dependency) => nodePath.basename(dependency) === name);
  }
}

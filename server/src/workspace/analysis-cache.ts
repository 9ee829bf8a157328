// Bounds the memory of the open files. An analysis can be made again from the text, so only the recent ones are kept.

import { MAX_TOKENS } from '../base/heap';

/** What is kept for one document. */
export interface CachedAnalysis {
  /** The estimated size, in tokens. */
  size(): number;
  /** Someone is waiting for it, or has yet to take its result. */
  isAwaited(): boolean;
  isRunning(): boolean;
  advance(): void;
  drop(): void;
}

/** Bounds the number of analyses too, since the headers of even a short file take room. */
const MAX_ANALYSES = 24;

export class AnalysisCache {
  /** The least recently used comes first. */
  private readonly entries = new Set<CachedAnalysis>();

  /** The capacity is half the limit for one file, since sizes are estimates and an edit holds two versions for a while. */
  constructor(private readonly capacity = MAX_TOKENS / 2) {}

  /** Marks an analysis as the most recently used, and drops others until all fit. */
  use(analysis: CachedAnalysis): void {
    this.entries.delete(analysis);
    this.entries.add(analysis);
    let excess = this.sizeOf([...this.entries]) - this.capacity;
    for (const other of this.entries) {
      if (excess <= 0) return;
      if (other === analysis || other.isAwaited()) continue;
      excess -= this.sizeOf([other]);
      this.drop(other);
    }
  }

  drop(analysis: CachedAnalysis): void {
    this.entries.delete(analysis);
    analysis.drop();
  }

  /** An analysis that has to finish before this one may start. Awaited analyses cannot be dropped, so they must fit together. */
  runBefore(analysis: CachedAnalysis): CachedAnalysis | undefined {
    const running = [...this.entries].filter((other) => other.isRunning() && other.isAwaited());
    return this.sizeOf([...running, analysis]) > this.capacity ? running[0] : undefined;
  }

  private sizeOf(analyses: readonly CachedAnalysis[]): number {
    const least = Math.floor(this.capacity / MAX_ANALYSES);
    return analyses.reduce((sum, analysis) => sum + Math.max(analysis.size(), least), 0);
  }
}

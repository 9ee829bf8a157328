// The baselines that settings name.

import { groupBy } from '../base/collections';
import { type Entry, parseBaseline, storedPathOf } from '../host/baseline-file';
import { causeOf } from '../host/errors';
import type { Host } from '../languages/language';
import type { Settings } from '../workspace/settings';

interface Parsed {
  readonly text: string | undefined;
  readonly byPath: ReadonlyMap<string, readonly Entry[]>;
}

export class Baselines {
  private readonly parsed = new Map<string, Parsed>();

  /** A baseline that cannot be used hides nothing, and `warn` is told why. */
  constructor(
    private readonly disk: Host,
    private readonly warn?: (problem: string) => void,
  ) {}

  entriesFor(file: string, { baseline }: Settings): readonly Entry[] {
    if (!baseline) return [];
    const text = this.disk.read(baseline);
    let parsed = this.parsed.get(baseline);
    if (!parsed || parsed.text !== text)
      this.parsed.set(baseline, (parsed = { text, byPath: groupBy(this.parse(baseline, text), (entry) => entry.path) }));
    return parsed.byPath.get(storedPathOf(baseline, file)) ?? [];
  }

  isInUse(file: string): boolean {
    return this.parsed.has(file);
  }

  private parse(baseline: string, text: string | undefined): readonly Entry[] {
    try {
      if (text === undefined) throw new Error(this.disk.faultOf(baseline) ?? 'there is no such file');
      return parseBaseline(text);
    } catch (error) {
      this.warn?.(`The baseline ${baseline} cannot be used: ${causeOf(error)}.`);
      return [];
    }
  }
}

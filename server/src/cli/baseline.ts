// The findings that a project has accepted for now, so that only new ones fail a check.

import fs from 'node:fs';
import path from 'node:path';

import { groupBy, obtain } from '../base/collections';
import { acceptedBy } from '../features/known-findings';
import { type Entry, keyOf, readBaseline, type StoredBaseline, storedPathOf, writeBaseline } from '../host/baseline-file';
import { DiskHost } from '../host/disk-host';
import { causeOf } from '../host/errors';
import { ruleNamed } from '../rules';
import type { FileReport, ReportedFinding } from './report';
import { CommandSettings, type SettingFlags } from './settings';
import { UsageError } from './terminal';

export interface BaselineOptions extends SettingFlags {
  /** False with `--no-baseline`. */
  readonly baseline?: string | false;
  readonly writeBaseline?: string;
}

/** Each file's baseline: the one that a flag names, or else the one of its project file. */
export class Baselines {
  readonly flagged?: Baseline;
  private readonly named = new Map<string, Baseline>();
  private readonly settings: CommandSettings;

  constructor(private readonly options: BaselineOptions) {
    const file = options.writeBaseline ?? options.baseline;
    if (typeof file === 'string') this.flagged = new Baseline(file, { mayBeNew: options.writeBaseline !== undefined });
    this.settings = new CommandSettings(new DiskHost([]), options);
  }

  /** Throws a `UsageError` where it cannot be used. */
  of(file: string): Baseline | undefined {
    if (this.flagged || this.options.baseline === false) return this.flagged;
    const { baseline } = this.settings.of(file);
    return baseline ? obtain(this.named, baseline, () => new Baseline(baseline, { mayBeNew: false })) : undefined;
  }

  get isAnyInUse(): boolean {
    return this.flagged !== undefined || this.named.size > 0;
  }
}

class Baseline {
  private readonly stored?: StoredBaseline;
  /** Entries' paths start here. */
  private readonly folder: string;
  private byPath: ReadonlyMap<string, readonly Entry[]>;

  /** An existing file must be a baseline even if it is about to be overwritten, since a typo could name a source file. */
  constructor(
    private readonly file: string,
    { mayBeNew }: { mayBeNew: boolean },
  ) {
    try {
      this.stored = mayBeNew && !fs.existsSync(file) ? undefined : readBaseline(file);
      this.folder = fs.realpathSync.native(path.dirname(file));
    } catch (error) {
      throw new UsageError(`the baseline ${file} cannot be used: ${causeOf(error)}`);
    }
    this.byPath = groupBy(this.stored?.entries ?? [], (entry) => entry.path);
  }

  /** Accepts what these files now have, and saves. Other files keep their entries for as long as they exist. */
  record(files: readonly FileReport[]): void {
    const byPath = new Map([...this.byPath].filter(([file]) => fs.existsSync(path.resolve(this.folder, file))));
    for (const file of files) {
      const stored = storedPathOf(this.file, file.path);
      const acceptable = file.findings.filter(({ rule }) => ruleNamed(rule).canBeBaselined);
      byPath.set(stored, merged(acceptable.map((finding) => entryOf(stored, finding))));
    }
    this.byPath = byPath;
    try {
      writeBaseline(this.file, [...byPath.values()].flat(), this.stored);
    } catch (error) {
      throw new UsageError(`the baseline ${this.file} cannot be written: ${causeOf(error)}`);
    }
  }

  accepted(file: string, findings: readonly ReportedFinding[]): Set<ReportedFinding> {
    return acceptedBy(this.byPath.get(storedPathOf(this.file, file)) ?? [], findings);
  }
}

function entryOf(storedPath: string, { rule, variable, fingerprint: { procedure, hash } }: ReportedFinding): Entry {
  return { path: storedPath, procedure, rule, variable, hash, count: 1 };
}

const merged = (entries: readonly Entry[]): Entry[] =>
  [...groupBy(entries, keyOf).values()].map((alike) => ({ ...alike[0], count: alike.length }));

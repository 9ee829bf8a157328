// The findings that a project has accepted for now, so that only new ones fail a check.

import fs from 'node:fs';
import path from 'node:path';

import { causeOf } from '../host/errors';
import { ruleNamed } from '../rules';
import { type Entry, keyOf, readBaseline, type StoredBaseline, writeBaseline } from './baseline-file';
import type { Fingerprint } from './fingerprint';
import type { FileReport, ReportedFinding } from './report';
import { relativePath, UsageError } from './terminal';

/** The reports that it is given must have fingerprints. */
export class Baseline {
  private entries: readonly Entry[];

  private constructor(
    private readonly file: string,
    /** Entries' paths are relative to this folder. Its symbolic links are resolved, so they do not depend on how it was reached. */
    private readonly folder: string,
    private readonly stored?: StoredBaseline,
  ) {
    this.entries = stored?.entries ?? [];
  }

  /** An existing file must be a baseline even if it is about to be overwritten, since a typo could name a source file. */
  static open(file: string, { mayBeNew }: { mayBeNew: boolean }): Baseline {
    try {
      const stored = mayBeNew && !fs.existsSync(file) ? undefined : readBaseline(file);
      return new Baseline(file, fs.realpathSync.native(path.dirname(file)), stored);
    } catch (error) {
      throw new UsageError(`the baseline ${file} cannot be used: ${causeOf(error)}`);
    }
  }

  /** Accepts what these files now have, and saves. Other files keep their entries for as long as they exist. */
  record(files: readonly FileReport[]): void {
    const checked = new Set(files.map((file) => this.pathOf(file)));
    const kept = this.entries.filter((entry) => !checked.has(entry.path) && fs.existsSync(path.resolve(this.folder, entry.path)));
    const found = files.flatMap((file) => {
      const stored = this.pathOf(file);
      return file.findings.filter(canBeAccepted).map((finding) => entryOf(stored, finding));
    });
    this.entries = [...merged([...kept, ...found]).values()];
    try {
      writeBaseline(this.file, this.entries, this.stored);
    } catch (error) {
      throw new UsageError(`the baseline ${this.file} cannot be written: ${causeOf(error)}`);
    }
  }

  /** Leaves out the accepted findings. Where there are more alike than were accepted, the last ones count as new. */
  filter(files: readonly FileReport[]): { files: FileReport[]; baselined: number } {
    const left = new Map([...merged(this.entries)].map(([key, { count }]) => [key, count]));
    let baselined = 0;
    const isNew = (stored: string, finding: ReportedFinding): boolean => {
      const key = keyOf(entryOf(stored, finding));
      const count = left.get(key);
      if (!count || !canBeAccepted(finding)) return true;
      left.set(key, count - 1);
      baselined++;
      return false;
    };
    const filtered = files.map((file) => {
      const stored = this.pathOf(file);
      return { ...file, findings: file.findings.filter((finding) => isNew(stored, finding)) };
    });
    return { files: filtered, baselined };
  }

  private pathOf(file: FileReport): string {
    return relativePath(this.folder, fs.realpathSync.native(file.path));
  }
}

const canBeAccepted = ({ rule }: ReportedFinding): boolean => ruleNamed(rule).canBeBaselined;

function entryOf(storedPath: string, { rule, variable, fingerprint }: ReportedFinding): Entry {
  const { procedure, hash } = fingerprint as Fingerprint;
  return { path: storedPath, procedure, rule, variable, hash, count: 1 };
}

function merged(entries: readonly Entry[]): Map<string, Entry> {
  const byKey = new Map<string, Entry>();
  for (const entry of entries) {
    const key = keyOf(entry);
    byKey.set(key, { ...entry, count: entry.count + (byKey.get(key)?.count ?? 0) });
  }
  return byKey;
}

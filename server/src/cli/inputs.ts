// From the paths on the command line to the programs to analyse.

import fs from 'node:fs';
import path from 'node:path';

import { DiskHost } from '../host/disk-host';
import { onDisk, realPathOf } from '../host/earlier-files';
import { causeOf } from '../host/errors';
import { filesUnder, isInside, statusOf } from '../host/folders';
import { GitIgnore } from '../host/git-ignore';
import { missingFoldersOf } from '../host/project-files';
import { languageOfPath, LANGUAGES } from '../languages';
import type { Outside } from '../project/summary';
import { matches, type PatternList, typedPatterns } from '../workspace/patterns';
import type { ProgramOptions } from './programs';
import { CommandSettings } from './settings';
import { counted, type Failure } from './terminal';

export interface Inputs {
  readonly programs: readonly InputProgram[];
  /** Where a header is searched for when no include path has it. */
  readonly roots: readonly string[];
  readonly failures: readonly Failure[];
  /** Sentences on what may be a mistake, but stops nothing. */
  readonly remarks: readonly string[];
}

export interface InputProgram {
  /** As the user spelled them. */
  readonly paths: readonly string[];
  readonly wholeProgram: boolean;
  /** Those of the paths that are linked although they are excluded or ignored. */
  readonly leftOut: readonly string[];
  /** Of one file of a project: its summary is wanted, or what the project needs of it is known. */
  readonly pass?: 'index' | 'index and run';
  readonly outside?: Outside;
}

interface Candidate {
  readonly file: string;
  readonly isLeftOut: boolean;
}

/** Throws a `UsageError` where the project file of an input is wrong, so that no file is fixed before that is known. */
export function findInputs(paths: readonly string[], options: ProgramOptions): Inputs {
  const { wholeProgram = false, exclude = [] } = options;
  const disk = new DiskHost([]);
  const settings = new CommandSettings(disk, options);
  const failures: Failure[] = [];
  const onUnreadable = (file: string, error: unknown): void => {
    failures.push({ path: file, message: `cannot be read: ${causeOf(error)}` });
  };
  const unknown: string[] = [];
  const ignoredFolders: string[] = [];
  const folders = paths.filter((given) => statusOf(given)?.isDirectory());
  const search = (folder: string): Candidate[] => {
    const gitIgnore = new GitIgnore(disk, folder);
    const flags = excludedByFlags(exclude, folder);
    const isLeftOut = (file: string): boolean =>
      gitIgnore.ignores(file, 'file') || matches([...settings.of(file).exclude, flags], file, 'file');
    const enters = (inner: string): boolean => {
      const isIgnored = !wholeProgram && gitIgnore.ignores(inner, 'folder');
      if (isIgnored) ignoredFolders.push(inner);
      return !isIgnored;
    };
    const found = [...filesUnder(folder, onUnreadable, enters)];
    for (const file of found) if (!languageOfPath(file)) unknown.push(file);
    return found
      .filter(languageOfPath)
      .sort()
      .map((file) => ({ file, isLeftOut: isLeftOut(file) }));
  };
  const candidates = paths.flatMap((file) =>
    folders.includes(file)
      ? search(file)
      : { file, isLeftOut: matches([excludedByFlags(exclude, path.dirname(file))], file, 'file') },
  );
  const chosen = candidates.filter(({ isLeftOut }) => !isLeftOut).map(({ file }) => file);
  // A file that is left out of a whole program may be the one that reads a variable.
  const alsoLinked = candidates.filter(({ file, isLeftOut }) => isLeftOut && wholeProgram && isLinkable(file));
  const files = chosen.concat(alsoLinked.map(({ file }) => file));
  const isChosen = new Set(chosen);
  const includePaths = [...new Set(files.flatMap((file) => settings.of(file).includePaths))];
  const remarks = missingFoldersOf({ includePaths });
  if (chosen.length === 0) remarks.push(passedOver(unknown, candidates.length, ignoredFolders.length));

  const programs: InputProgram[] = [];
  for (const file of distinctFiles(files, onUnreadable)) {
    if (languageOfPath(file)) programs.push({ paths: [file], wholeProgram: false, leftOut: isChosen.has(file) ? [] : [file] });
    else failures.push({ path: file, message: `its language is unknown: expected ${knownExtensions()}` });
  }
  const roots = (folders.length > 0 ? folders : ['.']).map((folder) => path.resolve(folder));
  return { programs: wholeProgram ? link(programs) : programs, roots, failures, remarks: options.isQuiet ? [] : remarks };
}

const MOST_NAMED_KINDS = 8;

/** Says why there is nothing to check. */
function passedOver(unknown: readonly string[], excluded: number, ignoredFolders: number): string {
  const counts = new Map<string, number>();
  for (const kind of unknown.map((file) => path.extname(file))) if (kind) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  // An extension in the wrong case is the likeliest mistake.
  const rank = ([kind, count]: [string, number]): number => (languageOfPath(kind.toLowerCase()) ? unknown.length : 0) + count;
  const named = [...counts].sort((a, b) => rank(b) - rank(a)).slice(0, MOST_NAMED_KINDS);
  const others = named.reduce((rest, [, count]) => rest - count, unknown.length);
  const parts = [
    ...named.map(([kind, count]) => counted(count, `${kind} file`)),
    others > 0 && counted(others, 'other file'),
    excluded > 0 && counted(excluded, 'excluded or ignored file'),
    ignoredFolders > 0 && counted(ignoredFolders, 'ignored folder'),
  ].filter(Boolean);
  return `There is no file to check (${knownExtensions()}).${parts.length > 0 ? ` Passed over ${parts.join(', ')}.` : ''}`;
}

/** Patterns on the command line start at the working folder, or at a given folder that lies outside it. */
function excludedByFlags(patterns: readonly string[], given: string): PatternList {
  const folder = path.resolve(given);
  return typedPatterns(isInside(process.cwd(), folder) ? process.cwd() : folder, patterns, process.cwd());
}

/** One spelling for each file, so that none is reported or fixed twice. */
function distinctFiles(files: readonly string[], onUnreadable: (file: string, error: unknown) => void): Iterable<string> {
  const spellings = new Map<string, string>();
  for (const file of files) {
    try {
      fs.accessSync(onDisk(file));
      const real = realPathOf(file);
      if (!spellings.has(real)) spellings.set(real, file);
    } catch (error) {
      onUnreadable(file, error);
    }
  }
  return spellings.values();
}

function link(programs: readonly InputProgram[]): readonly InputProgram[] {
  const isLinked = (program: InputProgram): boolean => isLinkable(program.paths[0]);
  const linked = programs.filter(isLinked);
  if (linked.length === 0) return programs;
  const whole = {
    paths: linked.flatMap((program) => program.paths),
    wholeProgram: true,
    leftOut: linked.flatMap((program) => program.leftOut),
  };
  return [whole, ...programs.filter((program) => !isLinked(program))];
}

/** Only C files are linked. A header is no part of a program by itself, and a PFL file is a whole one already. */
function isLinkable(file: string): boolean {
  return path.extname(file) === '.c';
}

function knownExtensions(): string {
  return LANGUAGES.flatMap((language) => language.extensions).join(', ');
}

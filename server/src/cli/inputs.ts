// From the paths on the command line to the programs to analyse.

import fs from 'node:fs';
import path from 'node:path';

import { causeOf } from '../host/errors';
import { filesUnder, statusOf } from '../host/folders';
import { languageOfPath, LANGUAGES } from '../languages';
import type { Failure } from './terminal';

export interface Inputs {
  readonly programs: readonly InputProgram[];
  /** Where a header is searched for when no include path has it. */
  readonly roots: readonly string[];
  readonly failures: readonly Failure[];
}

export interface InputProgram {
  /** As the user spelled them. */
  readonly paths: readonly string[];
  readonly wholeProgram: boolean;
}

export function findInputs(paths: readonly string[], wholeProgram: boolean): Inputs {
  const failures: Failure[] = [];
  const onUnreadable = (file: string, error: unknown): void => {
    failures.push({ path: file, message: `cannot be read: ${causeOf(error)}` });
  };
  const folders = paths.filter((given) => statusOf(given)?.isDirectory());
  const files = paths.flatMap((given) =>
    folders.includes(given) ? [...filesUnder(given, onUnreadable)].filter((file) => languageOfPath(file)).sort() : [given],
  );

  const programs: InputProgram[] = [];
  for (const file of distinctFiles(files, onUnreadable)) {
    if (languageOfPath(file)) programs.push({ paths: [file], wholeProgram: false });
    else failures.push({ path: file, message: `its language is unknown: expected ${knownExtensions()}` });
  }
  const roots = (folders.length > 0 ? folders : ['.']).map((folder) => path.resolve(folder));
  return { programs: wholeProgram ? link(programs) : programs, roots, failures };
}

/** One spelling for each file, so that none is reported or fixed twice. */
function distinctFiles(files: readonly string[], onUnreadable: (file: string, error: unknown) => void): Iterable<string> {
  const spellings = new Map<string, string>();
  for (const file of files) {
    try {
      const real = fs.realpathSync.native(file);
      if (!spellings.has(real)) spellings.set(real, file);
    } catch (error) {
      onUnreadable(file, error);
    }
  }
  return spellings.values();
}

/** Only C files are linked. A header is no part of a program by itself, and a PFL file is a whole one already. */
function link(programs: readonly InputProgram[]): readonly InputProgram[] {
  const isLinked = (program: InputProgram): boolean => path.extname(program.paths[0]) === '.c';
  const linked = programs.filter(isLinked);
  if (linked.length === 0) return programs;
  const whole = { paths: linked.flatMap((program) => program.paths), wholeProgram: true };
  return [whole, ...programs.filter((program) => !isLinked(program))];
}

function knownExtensions(): string {
  return LANGUAGES.flatMap((language) => language.extensions).join(', ');
}

// What the commands share: reading each program, and going on when one of them fails.

import path from 'node:path';
import { debuglog } from 'node:util';

import { DiskHost } from '../host/disk-host';
import { causeOf, traceOf } from '../host/errors';
import { readTextFile, type TextFile } from '../host/text-file';
import type { Source, TranslateOptions } from '../languages/language';
import type { Session } from '../workspace/session';
import { Sessions } from '../workspace/sessions';
import { readSettings } from '../workspace/settings';
import { Sources } from '../workspace/sources';
import { findInputs } from './inputs';
import { type Failure, UsageError } from './terminal';

const debug = debuglog('faint');

export interface ProgramOptions {
  readonly include?: readonly string[];
  readonly define?: readonly string[];
  readonly compileCommands?: string;
  readonly wholeProgram?: boolean;
}

export interface OpenProgram {
  /** Their paths are as the user spelled them. */
  readonly files: readonly TextFile[];
  /** One for each file. */
  readonly sources: readonly Source[];
  readonly options: TranslateOptions;
  readonly session: Session;
  readonly host: DiskHost;
}

export interface Outcome<Report> {
  readonly reports: readonly Report[];
  readonly failures: readonly Failure[];
}

/** Handles one program at a time, and keeps only its reports, so that memory does not grow with the tree. */
export async function forEachProgram<Report>(
  paths: readonly string[],
  options: ProgramOptions,
  handle: (program: OpenProgram) => Outcome<Report>,
): Promise<Outcome<Report>> {
  const inputs = findInputs(paths, options.wholeProgram ?? false);
  const host = new DiskHost(inputs.roots);
  const sessions = new Sessions(host);
  const configuration = new Sources(host);
  const { include: includePaths, define: defines, compileCommands } = options;
  const { settings } = readSettings({ includePaths, defines, compileCommands }, '.');
  const outcomes: Outcome<Report>[] = [{ reports: [], failures: inputs.failures }];

  for (const { language, paths: members, wholeProgram } of inputs.programs) {
    const { reports: files, failures } = readAll(members);
    outcomes.push({ reports: [], failures });
    // A file that is left out of a whole program may be the one that reads a variable.
    if (failures.length > 0 || (wholeProgram && inputs.failures.length > 0)) continue;

    const configured = files.map((file) => configuration.configure(path.resolve(file.path), file.text, settings));
    const sources = configured.map(({ source }) => source);
    const problem = configured.find((each) => each.problem)?.problem;
    // Without the flags of its build, a file may hide reads in a header that is never opened.
    if (problem) throw new UsageError(problem);
    try {
      const createSession = await sessions.factoryFor(language);
      outcomes.push(handle({ files, sources, options: { wholeProgram }, session: createSession(), host }));
    } catch (error) {
      debug('%s', traceOf(error));
      const message = `cannot be analysed: ${causeOf(error)} (NODE_DEBUG=faint prints the trace)`;
      outcomes.push({ reports: [], failures: members.map((file) => ({ path: file, message })) });
    }
  }
  return { reports: outcomes.flatMap((outcome) => outcome.reports), failures: outcomes.flatMap((outcome) => outcome.failures) };
}

function readAll(paths: readonly string[]): Outcome<TextFile> {
  const reports: TextFile[] = [];
  const failures: Failure[] = [];
  for (const file of paths) {
    try {
      reports.push(readTextFile(file));
    } catch (error) {
      failures.push({ path: file, message: `cannot be read: ${causeOf(error)}` });
    }
  }
  return { reports, failures };
}

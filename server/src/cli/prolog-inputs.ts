// What the commands share for Prolog: which files are Prolog, and reading them.

import path from 'node:path';

import { Lines } from '../features/text';
import type { LogicProgram } from '../graph/logic-program';
import { DiskHost } from '../host/disk-host';
import { causeOf } from '../host/errors';
import { readTextFile } from '../host/text-file';
import { prologReader } from '../languages/prolog/read';
import type { Settings } from '../workspace/settings';
import type { Outcome } from './programs';
import { CommandSettings, type SettingFlags } from './settings';
import { ExitStatus, type Failure, printFailures, UsageError } from './terminal';

export const PROLOG_ANALYSES = ['groundness', 'sharing'] as const;

export interface PrologFlags extends SettingFlags {
  readonly analysis?: string;
  readonly engine?: string;
  readonly stack?: readonly string[];
}

export interface PrologFile {
  readonly path: string;
  readonly program: LogicProgram;
  readonly settings: Settings;
}

export interface PrologOutcome<Report> extends Outcome<Report> {
  /** The clauses that cannot be read. */
  readonly problems: readonly Failure[];
}

const EXTENSIONS = ['.pl', '.pro', '.prolog'];

export const asksAboutProlog = (paths: readonly string[], { analysis }: PrologFlags): boolean =>
  isForProlog(analysis) || paths.some(isProlog);

export async function forEachPrologFile<Report>(
  paths: readonly string[],
  flags: PrologFlags,
  run: (file: PrologFile) => Report,
): Promise<PrologOutcome<Report>> {
  refuseMismatch(paths, flags);
  const disk = new DiskHost([]);
  const commandSettings = new CommandSettings(disk, flags);
  const read = await prologReader(disk);
  const reports: Report[] = [];
  const problems: Failure[] = [];
  const failures: Failure[] = [];
  for (const file of paths) {
    const settings = commandSettings.of(file);
    const text = textOf(file, settings.encoding, failures);
    if (text === undefined) continue;
    const program = read(text);
    const lines = new Lines(text);
    for (const { span, message } of program.problems) {
      const { line, column } = lines.positionAt(span.start);
      problems.push({ path: `${file}:${line}:${column}`, message });
    }
    reports.push(run({ path: file, program, settings }));
  }
  return { reports, problems, failures };
}

/** Prints what went wrong, and gives the exit status for it. */
export function conclude(problems: readonly Failure[], failures: readonly Failure[]): ExitStatus {
  printFailures([...problems, ...failures]);
  if (failures.length > 0) return ExitStatus.failed;
  return problems.length > 0 ? ExitStatus.findings : ExitStatus.clean;
}

const isProlog = (file: string): boolean => EXTENSIONS.includes(path.extname(file));

const isForProlog = (analysis: string | undefined): boolean => PROLOG_ANALYSES.some((name) => name === analysis);

function refuseMismatch(paths: readonly string[], { analysis, engine, stack, reachability }: PrologFlags): void {
  if (analysis !== undefined && !isForProlog(analysis)) {
    throw new UsageError(`${paths.find(isProlog)} is Prolog, whose analyses are ${PROLOG_ANALYSES.join(' and ')}`);
  }
  const other = paths.find((file) => !isProlog(file));
  if (other !== undefined) {
    throw new UsageError(
      analysis === undefined
        ? `${paths.find(isProlog)} is Prolog and ${other} is not, so each needs a run of its own`
        : `${analysis} is for Prolog files (${EXTENSIONS.join(', ')}), and ${other} is not one`,
    );
  }
  if (engine || stack) throw new UsageError('--engine and --stack do not apply to Prolog');
  if (reachability === 'inequations')
    throw new UsageError('--reachability does not apply to Prolog, whose facts are about what a predicate returns');
}

function textOf(file: string, encoding: string, failures: Failure[]): string | undefined {
  try {
    return readTextFile(file, { encoding }).text;
  } catch (error) {
    failures.push({ path: file, message: `cannot be read: ${causeOf(error)}` });
    return undefined;
  }
}

// faint facts, for Prolog

import path from 'node:path';

import { Groundness, modelsOf, Sharing, type Strategy } from '../analyses';
import { guaranteesOf, NEVER_SUCCEEDS } from '../features/prolog/guarantees';
import { Lines } from '../features/text';
import type { LogicProgram } from '../graph/logic-program';
import { DiskHost } from '../host/disk-host';
import { causeOf } from '../host/errors';
import { readTextFile } from '../host/text-file';
import { prologReader } from '../languages/prolog/read';
import { finish } from '../base/work';
import { CommandSettings } from './settings';
import { ExitStatus, type Failure, printFailures, textOfJson, textOfLines, UsageError } from './terminal';

export const PROLOG_ANALYSES = ['groundness', 'sharing'];

export interface PrologOptions {
  readonly analysis: string;
  readonly strategy?: Strategy;
  readonly engine?: string;
  readonly encoding?: string;
  readonly stack?: readonly string[];
  /** A predicate's name, with or without its arity. */
  readonly procedure?: string;
  readonly format: 'text' | 'json';
}

interface PredicateFacts {
  readonly name: string;
  /** Null where there are too many patterns to list. */
  readonly success?: readonly string[] | null;
  /** Arguments count from 1. Null where the predicate never succeeds. */
  readonly sharing?: readonly (readonly number[])[] | null;
  readonly nonlinear?: readonly number[];
  readonly summary: string;
}

const EXTENSIONS = ['.pl', '.pro', '.prolog'];
const MOST_PATTERNS = 4096;

export const asksAboutProlog = (paths: readonly string[], { analysis }: PrologOptions): boolean =>
  PROLOG_ANALYSES.includes(analysis) || paths.some(isProlog);

export async function prologFacts(paths: readonly string[], options: PrologOptions): Promise<ExitStatus> {
  const { analysis, strategy, format, procedure } = options;
  refuseMismatch(paths, options);
  const disk = new DiskHost([]);
  const settings = new CommandSettings(disk, { encoding: options.encoding });
  const read = await prologReader(disk);
  const files: { path: string; predicates: PredicateFacts[] }[] = [];
  const problems: Failure[] = [];
  const failures: Failure[] = [];
  for (const file of paths) {
    const text = textOf(file, settings.of(file).encoding, failures);
    if (text === undefined) continue;
    const program = read(text);
    const lines = new Lines(text);
    for (const { span, message } of program.problems) {
      const { line, column } = lines.positionAt(span.start);
      problems.push({ path: `${file}:${line}:${column}`, message });
    }
    const all = (analysis === 'sharing' ? sharingOf : groundnessOf)(program, strategy);
    files.push({
      path: file,
      predicates: all.filter(({ name }) => [undefined, name, name.replace(/\/\d+$/, '')].includes(procedure)),
    });
  }
  if (procedure !== undefined && files.length > 0 && files.every(({ predicates }) => predicates.length === 0))
    failures.push({ path: paths.join(', '), message: `has no predicate '${procedure}'` });
  const listing = files.flatMap((file) => [file.path, ...file.predicates.map(({ name, summary }) => `  ${name}: ${summary}`)]);
  process.stdout.write(format === 'json' ? textOfJson({ analysis, files }) : textOfLines(listing));
  printFailures([...problems, ...failures]);
  if (failures.length > 0) return ExitStatus.failed;
  return problems.length > 0 ? ExitStatus.findings : ExitStatus.clean;
}

const isProlog = (file: string): boolean => EXTENSIONS.includes(path.extname(file));

function refuseMismatch(paths: readonly string[], { analysis, engine, stack }: PrologOptions): void {
  if (!PROLOG_ANALYSES.includes(analysis)) {
    throw new UsageError(`${paths.find(isProlog)} is Prolog, whose analyses are ${PROLOG_ANALYSES.join(' and ')}`);
  }
  const other = paths.find((file) => !isProlog(file));
  if (other !== undefined)
    throw new UsageError(`${analysis} is for Prolog files (${EXTENSIONS.join(', ')}), and ${other} is not one`);
  if (engine || stack) throw new UsageError('--engine and --stack do not apply to Prolog');
}

function textOf(file: string, encoding: string, failures: Failure[]): string | undefined {
  try {
    return readTextFile(file, { encoding }).text;
  } catch (error) {
    failures.push({ path: file, message: `cannot be read: ${causeOf(error)}` });
    return undefined;
  }
}

function groundnessOf(program: LogicProgram, strategy?: Strategy): PredicateFacts[] {
  const groundness = new Groundness(program, strategy);
  return [...program.predicates.values()].map((predicate) => {
    const formula = finish(groundness.successOf(predicate));
    return {
      name: predicate.key,
      success: modelsOf(formula, predicate.arity, MOST_PATTERNS) ?? null,
      summary: guaranteesOf(predicate, formula, groundness.formulas).join('; '),
    };
  });
}

function sharingOf(program: LogicProgram, strategy?: Strategy): PredicateFacts[] {
  const analysis = new Sharing(program, strategy);
  return [...program.predicates.values()].map((predicate) => {
    const state = finish(analysis.successOf(predicate));
    if (!state) return { name: predicate.key, sharing: null, nonlinear: [], summary: NEVER_SUCCEEDS };
    const pairs = state.pairs.map(([first, second]) => [first + 1, second + 1]);
    const sharing = pairs.filter(([first, second]) => first !== second);
    const nonlinear = pairs.filter(([first, second]) => first === second).map(([argument]) => argument);
    const shared =
      sharing.length > 0 ? `may share: ${sharing.map((pair) => pair.join(' and ')).join(', ')}` : 'no arguments share';
    const repeated = nonlinear.length > 0 ? `; may repeat a variable: ${nonlinear.join(', ')}` : '';
    return { name: predicate.key, sharing, nonlinear, summary: shared + repeated };
  });
}

// faint facts

import { isOverExactBudget, type Method, MOST_STEPS, OutsideModel, solve } from '../analyses';
import type { AnalysisName } from '../features/named-analyses';
import { automataFactsOf } from '../features/automata-facts';
import { factsOf, type PointFacts } from '../features/facts';
import { Lines, shifted, touches } from '../features/text';
import type { TranslatedFile } from '../languages/language';
import { ruleNamed } from '../rules';
import { finish } from '../base/work';
import type { Snapshot } from '../workspace/session';
import type { Settings } from '../workspace/settings';
import { type LineRange, type ListedPoint, listingOf } from './formats/listing';
import type { Outcome, ProgramOptions, Task } from './programs';
import { ExitStatus, type Failure, printFailures, textOfJson, textOfLines, UsageError } from './terminal';
import { forEachProgram } from './threads';

export const FACTS_FORMATS = {
  text: (files: readonly FileFacts[]): string =>
    textOfLines(files.flatMap(({ path, text, points, shownLines }) => listingOf(path, text, points, shownLines))),
  json: (files: readonly FileFacts[], analysis: AnalysisName): string =>
    textOfJson({ analysis, files: files.map(({ path, points }) => ({ path, points })) }),
};

export const ENGINES = ['constraints', 'automata'] as const;

export interface FactsOptions extends ProgramOptions {
  readonly analysis: AnalysisName;
  readonly engine?: (typeof ENGINES)[number];
  /** Procedure names, outermost first. */
  readonly stack?: readonly string[];
  readonly procedure?: string;
  readonly format: keyof typeof FACTS_FORMATS;
}

interface FileFacts {
  readonly path: string;
  readonly text: string;
  readonly points: readonly ListedPoint[];
  /** The first and last line of each procedure that was asked for. */
  readonly shownLines?: readonly LineRange[];
  readonly errors: readonly Failure[];
  /** Why the facts are fewer than the analysis would give. */
  readonly notes: readonly Failure[];
}

export const factsTask: Task<FactsOptions, FileFacts> = {
  name: 'facts',
  run(program, options) {
    const snapshot = program.analyse();
    const failing = (message: string): Outcome<FileFacts> => ({
      reports: [],
      failures: [{ path: program.files[0].path, message }],
    });
    const { settings } = program;
    const { procedures } = snapshot.solution.program;
    const unknown = options.stack?.find((name) => !procedures.some((procedure) => procedure.name?.text === name));
    if (unknown !== undefined) return failing(`has no procedure '${unknown}', which --stack names`);
    try {
      const reports = snapshot.translation.files.map((file, index) => {
        const { path, text } = program.files[index];
        const shownLines = options.procedure === undefined ? undefined : linesOf(narrowed(options.procedure, file));
        const points = pointsOf(snapshot, narrowed(options.procedure, file), options, settings);
        const notes = (usesAutomata(options) ? [] : notesOn(snapshot, options.analysis, settings)).map((message) => ({
          path,
          message,
        }));
        return { path, text, points, shownLines, errors: errorsIn(file, path), notes };
      });
      return { reports, failures: [] };
    } catch (error) {
      if (!(error instanceof OutsideModel)) throw error;
      const advice = options.stack ? ', but only for all stacks together' : '';
      return failing(`the automata engine does not handle ${error.message}; --engine constraints does${advice}`);
    }
  },
};

export async function facts(paths: readonly string[], options: FactsOptions): Promise<ExitStatus> {
  if (options.stack && options.engine === 'constraints') throw new UsageError('--stack needs the automata engine');
  const outcome = await forEachProgram(paths, options, factsTask);
  const [reports, failures] = [outcome.reports, [...outcome.failures]];
  const errors = reports.flatMap((report) => report.errors);
  const shown = reports.filter(({ shownLines }) => shownLines?.length !== 0);
  if (shown.length === 0 && reports.length > 0)
    failures.push({ path: paths.join(', '), message: `has no procedure '${options.procedure}' that is analysed` });
  process.stdout.write(FACTS_FORMATS[options.format](shown, options.analysis));
  printFailures([...reports.flatMap((report) => report.notes), ...errors, ...failures]);
  if (failures.length > 0) return ExitStatus.failed;
  return errors.length > 0 ? ExitStatus.findings : ExitStatus.clean;
}

const narrowed = (name: string | undefined, file: TranslatedFile): TranslatedFile =>
  name === undefined ? file : { ...file, procedures: file.procedures.filter(({ procedure }) => procedure.name?.text === name) };

function linesOf({ source, procedures }: TranslatedFile): LineRange[] {
  const lines = new Lines(source.text);
  return procedures.map(({ procedure: { span }, offset }) => ({
    first: lines.positionAt(offset + span.start).line,
    last: lines.positionAt(offset + span.end).line,
  }));
}

const usesAutomata = ({ engine, stack }: Pick<FactsOptions, 'engine' | 'stack'>): boolean =>
  engine === 'automata' || stack !== undefined;

function pointsOf(
  snapshot: Snapshot,
  { source, procedures }: TranslatedFile,
  { analysis, engine, stack, procedure: only }: FactsOptions,
  method: Method,
): FileFacts['points'] {
  const lines = new Lines(source.text);
  const points = finish(
    usesAutomata({ engine, stack })
      ? automataFactsOf(snapshot, source.path, analysis, stack)
      : factsOf(snapshot, source.path, analysis, method),
  );
  const isAsked = ({ span }: PointFacts): boolean =>
    procedures.some(({ procedure, offset }) => touches(shifted(procedure.span, offset), span));
  return (only === undefined ? points : points.filter(isAsked)).map(({ span, reachable, facts }) => ({
    ...lines.positionAt(span.start),
    reachable,
    facts,
  }));
}

function notesOn({ solution }: Snapshot, analysis: AnalysisName, settings: Settings): string[] {
  const notes = [
    analysis === 'constants' &&
      finish(solve(solution, 'constants', settings, MOST_STEPS.listing)) === undefined &&
      `arithmetic takes more than the limit of ${MOST_STEPS.listing} steps, so only copy constants are listed`,
    finish(isOverExactBudget(solution, analysis)) &&
      `the exact tier ran out of its ${settings.exactBudget} steps (--exact-budget), so some facts are the fast tier's: safe, but perhaps not exact`,
  ];
  return notes.filter((note) => note !== false);
}

/** The errors in a file, which explain why some statements have no facts. */
function errorsIn({ source, problems }: TranslatedFile, shownPath: string): Failure[] {
  const lines = new Lines(source.text);
  return problems
    .filter(({ rule }) => ruleNamed(rule).level === 'error')
    .map(({ span, message }) => {
      const { line, column } = lines.positionAt(span.start);
      return { path: `${shownPath}:${line}:${column}`, message };
    });
}

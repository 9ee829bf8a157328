// faint facts

import { MOST_STEPS, OutsideModel, solve, type Strategy } from '../analyses';
import type { AnalysisName } from '../features/named-analyses';
import { automataFactsOf } from '../features/automata-facts';
import { factsOf } from '../features/facts';
import { Lines } from '../features/text';
import type { TranslatedFile } from '../languages/language';
import { ruleNamed } from '../rules';
import { finish } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { type ListedPoint, listingOf } from './formats/listing';
import type { Outcome, ProgramOptions, Task } from './programs';
import { ExitStatus, type Failure, printFailures, textOfJson, textOfLines, UsageError } from './terminal';
import { forEachProgram } from './threads';

export const FACTS_FORMATS = {
  text: (files: readonly FileFacts[]): string =>
    textOfLines(files.flatMap(({ path, text, points }) => listingOf(path, text, points))),
  json: (files: readonly FileFacts[], analysis: AnalysisName): string =>
    textOfJson({ analysis, files: files.map(({ path, points }) => ({ path, points })) }),
};

export const ENGINES = ['constraints', 'automata'] as const;

export interface FactsOptions extends ProgramOptions {
  readonly analysis: AnalysisName;
  readonly engine?: (typeof ENGINES)[number];
  /** Procedure names, outermost first. */
  readonly stack?: readonly string[];
  readonly format: keyof typeof FACTS_FORMATS;
}

interface FileFacts {
  readonly path: string;
  readonly text: string;
  readonly points: readonly ListedPoint[];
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
    const { strategy } = program.settings;
    const { procedures } = snapshot.solution.program;
    const unknown = options.stack?.find((name) => !procedures.some((procedure) => procedure.name?.text === name));
    if (unknown !== undefined) return failing(`has no procedure '${unknown}', which --stack names`);
    try {
      const reports = snapshot.translation.files.map((file, index) => {
        const { path, text } = program.files[index];
        const points = pointsOf(snapshot, file, { ...options, strategy });
        const notes =
          options.analysis === 'constants' && isOverBudget(snapshot, strategy) ? [{ path, message: OVER_BUDGET }] : [];
        return { path, text, points, errors: errorsIn(file, path), notes };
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
  const { reports, failures } = await forEachProgram(paths, options, factsTask);
  const errors = reports.flatMap((report) => report.errors);
  process.stdout.write(FACTS_FORMATS[options.format](reports, options.analysis));
  printFailures([...reports.flatMap((report) => report.notes), ...errors, ...failures]);
  if (failures.length > 0) return ExitStatus.failed;
  return errors.length > 0 ? ExitStatus.findings : ExitStatus.clean;
}

function pointsOf(
  snapshot: Snapshot,
  { source }: TranslatedFile,
  { analysis, engine, stack, strategy }: FactsOptions,
): FileFacts['points'] {
  const lines = new Lines(source.text);
  const points = finish(
    engine === 'automata' || stack
      ? automataFactsOf(snapshot, source.path, analysis, stack)
      : factsOf(snapshot, source.path, analysis, strategy),
  );
  return points.map(({ span, reachable, facts }) => ({ ...lines.positionAt(span.start), reachable, facts }));
}

const OVER_BUDGET = `arithmetic takes more than the limit of ${MOST_STEPS.listing} steps, so only copy constants are listed`;

const isOverBudget = ({ solution }: Snapshot, strategy: Strategy): boolean =>
  finish(solve(solution, 'constants', strategy, MOST_STEPS.listing)) === undefined;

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

// faint facts

import { type ANALYSIS_NAMES, factsOf } from '../features/facts';
import { RULES } from '../features/rules';
import { Lines } from '../features/text';
import type { TranslatedFile } from '../languages/language';
import { finish } from '../solver/work';
import type { Snapshot } from '../workspace/session';
import type { ProgramOptions, Task } from './programs';
import { ExitStatus, type Failure, printFailures, textOfJson, textOfLines } from './terminal';
import { forEachProgram } from './threads';

type AnalysisName = (typeof ANALYSIS_NAMES)[number];

export const FACTS_FORMATS = {
  text: (files: readonly FileFacts[]): string => textOfLines(files.flatMap(linesOf)),
  json: (files: readonly FileFacts[], analysis: AnalysisName): string => textOfJson({ analysis, files }),
};

export interface FactsOptions extends ProgramOptions {
  readonly analysis: AnalysisName;
  readonly format: keyof typeof FACTS_FORMATS;
}

interface FileFacts {
  readonly path: string;
  readonly points: readonly { line: number; column: number; reachable: boolean; facts: readonly string[] }[];
}

export const factsTask: Task<FactsOptions, FileFacts & { readonly errors: readonly Failure[] }> = {
  name: 'facts',
  run(program, options) {
    const snapshot = finish(program.session.analyse(program.sources, program.options));
    const reports = snapshot.translation.files.map((file, index) => {
      const { path } = program.files[index];
      return { path, points: pointsOf(snapshot, file, options.analysis), errors: errorsIn(file, path) };
    });
    return { reports, failures: [] };
  },
};

export async function facts(paths: readonly string[], options: FactsOptions): Promise<ExitStatus> {
  const { reports, failures } = await forEachProgram(paths, options, factsTask);
  const errors = reports.flatMap((report) => report.errors);
  process.stdout.write(
    FACTS_FORMATS[options.format](
      reports.map(({ path, points }) => ({ path, points })),
      options.analysis,
    ),
  );
  printFailures([...errors, ...failures]);
  if (failures.length > 0) return ExitStatus.failed;
  return errors.length > 0 ? ExitStatus.findings : ExitStatus.clean;
}

function pointsOf(snapshot: Snapshot, { source }: TranslatedFile, analysis: AnalysisName): FileFacts['points'] {
  const lines = new Lines(source.text);
  const points = finish(factsOf(snapshot, source.path, analysis));
  return points.map(({ span, reachable, facts }) => ({ ...lines.positionAt(span.start), reachable, facts }));
}

/** They explain why some statements have no facts. */
function errorsIn({ source, problems }: TranslatedFile, shownPath: string): Failure[] {
  const lines = new Lines(source.text);
  return problems
    .filter(({ rule }) => RULES[rule].severity === 'error')
    .map(({ span, message }) => {
      const { line, column } = lines.positionAt(span.start);
      return { path: `${shownPath}:${line}:${column}`, message };
    });
}

function linesOf({ path, points }: FileFacts): string[] {
  return points.map(
    ({ line, column, reachable, facts }) => `${path}:${line}:${column}: ${reachable ? `{${facts.join(', ')}}` : 'unreachable'}`,
  );
}

// faint facts

import { type ANALYSIS_NAMES, factsOf } from '../features/facts';
import { RULES } from '../features/rules';
import { Lines } from '../features/text';
import type { TranslatedFile } from '../languages/language';
import { finish } from '../solver/work';
import type { Snapshot } from '../workspace/session';
import { forEachProgram, type ProgramOptions } from './programs';
import { ExitStatus, type Failure, printFailures, textOfJson, textOfLines } from './terminal';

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

export async function facts(paths: readonly string[], options: FactsOptions): Promise<ExitStatus> {
  const errors: Failure[] = [];
  const { reports, failures } = await forEachProgram(paths, options, (program) => {
    const snapshot = finish(program.session.analyse(program.sources, program.options));
    const reports = snapshot.translation.files.map((file, index) => {
      const { path } = program.files[index];
      for (const error of errorsIn(file, path)) errors.push(error);
      return { path, points: pointsOf(snapshot, file, options.analysis) };
    });
    return { reports, failures: [] };
  });

  process.stdout.write(FACTS_FORMATS[options.format](reports, options.analysis));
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

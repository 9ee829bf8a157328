// faint graph

import { type Command, Option } from 'commander';

import { ANALYSES, ANALYSIS_NAMES, type AnalysisName } from '../features/named-analyses';
import { dotOf } from '../features/pictures/dot';
import { DEFAULT_ANALYSIS, refusalToLayOut } from '../features/pictures/draw';
import { namedProcedures, pictureOf } from '../features/pictures/picture';
import { finish } from '../base/work';
import type { OpenProgram, Outcome, ProgramOptions } from './programs';
import { ExitStatus, printFailures, UsageError } from './terminal';
import { forEachProgram } from './threads';

interface GraphOptions extends ProgramOptions {
  readonly procedure?: string;
  readonly analysis: AnalysisName;
  readonly format: 'dot' | 'svg';
}

export function defineGraph(command: Command): void {
  command
    .description('draw the flow graph of a procedure, with the facts at each point')
    .argument('<file>')
    .option('--procedure <name>', 'the procedure to draw; by default main, or else the first')
    .addOption(new Option('--analysis <name>', 'the facts to show').choices(ANALYSIS_NAMES).default(DEFAULT_ANALYSIS))
    .addOption(new Option('--format <format>', 'how to print the picture').choices(['dot', 'svg']).default('dot'))
    .action(async (path: string, options: GraphOptions) => {
      process.exitCode = await graph(path, options);
    });
}

async function graph(path: string, options: GraphOptions): Promise<ExitStatus> {
  const { reports, failures } = await forEachProgram(
    [path],
    { ...options, jobs: 1 },
    { name: 'graph', run: (program) => draw(program, path, options) },
  );
  printFailures(failures);
  if (failures.length > 0) return ExitStatus.failed;
  const [dot] = reports;
  if (dot === undefined) throw new UsageError(`${path} is not a C or PFL file.`);
  process.stdout.write(
    options.format === 'dot' ? dot : (await (await import('../features/pictures/layout.js')).svgsOf([dot]))[0],
  );
  return ExitStatus.clean;
}

function draw({ files, analyse, settings }: OpenProgram, path: string, options: GraphOptions): Outcome<string> {
  if (files[0].path !== path) return { reports: [], failures: [] };
  const fail = (message: string): Outcome<string> => ({ reports: [], failures: [{ path, message }] });
  const snapshot = analyse();
  const [file] = snapshot.translation.files;
  const skipped = file.skipped.find(({ name }) => name === (options.procedure ?? 'main'));
  if (skipped) return fail(`${skipped.name} is not analysed: ${skipped.reason}`);
  const procedures = namedProcedures(file);
  if (procedures.length === 0) return fail('has no procedure that Faint analyses');

  const names = procedures.map(({ procedure }) => procedure.name?.text);
  const index = options.procedure === undefined ? Math.max(0, names.indexOf('main')) : names.indexOf(options.procedure);
  if (index < 0) return fail(`has no procedure named ${options.procedure}. There are: ${names.join(', ')}`);

  const solved = finish(ANALYSES[options.analysis](snapshot, settings));
  const picture = finish(pictureOf(snapshot, file, procedures[index], options.analysis, solved));
  const refusal = options.format === 'svg' && refusalToLayOut(picture);
  return refusal ? fail(refusal) : { reports: [dotOf(picture)], failures: [] };
}

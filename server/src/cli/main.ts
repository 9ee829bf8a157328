// The command line: its grammar, and the exit status.

import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';

import manifest from '../../../package.json';
import { ANALYSIS_NAMES } from '../features/named-analyses';
import { traceOf } from '../host/errors';
import { check, CHECK_FORMATS, type CheckOptions, checkTask } from './check';
import { compareTask, defineCompare } from './compare';
import { diff, diffTask } from './diff';
import { explain } from './explain';
import { ENGINES, facts, FACTS_FORMATS, type FactsOptions, factsTask } from './facts';
import { defineGraph } from './graph';
import { withMethodOptions, withVariationOptions } from './method-options';
import type { ProgramOptions } from './programs';
import { prologFacts } from './prolog-facts';
import { asksAboutProlog, PROLOG_ANALYSES } from './prolog-inputs';
import { defineRuleCommand } from './rule';
import { slice, type SliceOptions } from './slice';
import { ExitStatus, textOfLines, UsageError } from './terminal';
import { runWorkerTask } from './threads';

export async function main(argv: readonly string[]): Promise<void> {
  process.stdout.on('error', ignoreClosedPipe);
  process.stderr.on('error', ignoreClosedPipe);
  try {
    await commandLine().parseAsync(argv);
  } catch (error) {
    // Commander has printed its own message, and also ends --help and --version this way.
    const isUsage = error instanceof CommanderError;
    if (error instanceof UsageError) process.stderr.write(textOfLines([`faint: ${error.message}`]));
    else if (!isUsage) process.stderr.write(`faint: ${traceOf(error)}\n`);
    process.exitCode = isUsage && error.exitCode === 0 ? ExitStatus.clean : ExitStatus.failed;
  }
}

/** The entry point of a worker thread. */
export const runWorker = (): Promise<void> => runWorkerTask([checkTask, compareTask, diffTask, factsTask]);

function commandLine(): Command {
  const faint = new Command('faint').description(manifest.description).version(manifest.version).exitOverride();
  faint.addHelpText('after', '\nExit status: 0, no warning or error is left; 1, some are; 2, the command could not do its job.');

  withProgramOptions(faint.command('check'))
    .description('report useless assignments, and remove them on request')
    .argument('[paths...]', 'files and folders', ['.'])
    .addOption(formatOption(CHECK_FORMATS))
    .option('--fix', 'remove the useless assignments that are safe to remove')
    .addOption(new Option('--diff', 'print what --fix would change, and change nothing').conflicts(['fix', 'format']))
    .option('--unsafe-fixes', 'with --fix, --diff or SARIF, also take the fixes that are marked unsafe')
    .addOption(new Option('--baseline <file>', 'report only the findings that this baseline lacks').conflicts('diff'))
    .option('--no-baseline', 'ignore the baseline that .faint.json names')
    .addOption(new Option('--write-baseline <file>', 'accept the present findings').conflicts(['baseline', 'diff']))
    .addOption(
      new Option('--changed-since <revision>', 'report only the findings that this git revision lacks').conflicts([
        'fix',
        'diff',
        'writeBaseline',
      ]),
    )
    .option('--rule <name=level>', 'set a rule to off, hint, information, warning or error', withRuleLevel)
    .addOption(new Option('--suspects', 'list only the findings that look like bugs').conflicts(['diff', 'writeBaseline']))
    .option('--hints', 'list hints too, as JSON always does')
    .option('--verbose', 'count the tracked stores, and what is skipped, pinned or ignored, by cause')
    .option('--exit-zero', 'end with status 0 even where warnings or errors are left')
    .action(async (paths: string[], options: CheckOptions) => {
      process.exitCode = await (options.diff ? diff(paths, options) : check(paths, options));
    });

  withMethodOptions(withProgramOptions(faint.command('facts')))
    .description('print what an analysis knows before each statement')
    .argument('<files...>')
    .addOption(
      new Option('--analysis <name>', 'the analysis to run')
        .choices([...ANALYSIS_NAMES, ...PROLOG_ANALYSES])
        .makeOptionMandatory(),
    )
    .addOption(new Option('--engine <name>', 'how to compute it; constraints unless --stack is given').choices(ENGINES))
    .option('--procedure <name>', 'only this procedure, or in Prolog this predicate')
    .option('--stack <names>', 'only under this call stack, outermost first: main,save', (names) =>
      names.split(',').map((name) => name.trim()),
    )
    .addOption(formatOption(FACTS_FORMATS))
    .action(async (paths: string[], options: FactsOptions) => {
      process.exitCode = await (asksAboutProlog(paths, options) ? prologFacts : facts)(paths, options);
    });

  withPosition(faint.command('explain'))
    .description('say why a store, a read or a parameter is needed, or why it is not')
    .action(async (position: string, linked: string[], options: ProgramOptions) => {
      process.exitCode = await explain(position, linked, options);
    });

  withPosition(faint.command('slice'))
    .description('print the lines that affect a statement or a read')
    .option('--forward', 'print the lines that it affects instead')
    .action(async (position: string, linked: string[], options: SliceOptions) => {
      process.exitCode = await slice(position, linked, options);
    });

  defineCompare(withVariationOptions(withProgramOptions(faint.command('compare'))));
  defineGraph(withMethodOptions(withProgramOptions(faint.command('graph'))));
  defineRuleCommand(faint.command('rule'));

  faint
    .command('lsp')
    .description('run the language server')
    .option('--stdio', 'talk over standard input and output, which is the default')
    // VS Code passes this, and the protocol library reads it.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(async () => (await import('../lsp/main.js')).serve());

  return faint;
}

function withPosition(command: Command): Command {
  return withProgramOptions(command)
    .argument('<position>', 'FILE:LINE or FILE:LINE:COLUMN')
    .argument('[linked...]', 'the other files and folders of a whole C program');
}

function withProgramOptions(command: Command): Command {
  const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return command
    .option('-I, --include <folder>', 'search this folder for C headers', append)
    .option('--no-library-headers', "do not look for C headers in this machine's usual folders")
    .option('-D, --define <name[=value]>', 'define a C macro', append)
    .option('--exclude <pattern>', 'leave out the files that match, in the syntax of .gitignore', append)
    .option('--compile-commands <file>', 'take the flags of each C file from this database')
    .option('--encoding <name>', 'the encoding of the source files, where it is not UTF-8')
    .option(
      '-j, --jobs <count>',
      'how many threads to use; by default as many as pay and fit in memory, up to one for each core',
      wholeNumber,
    )
    .option('--cache-dir <folder>', "where to keep results for the next run; by default in the user's cache folder")
    .option('--no-cache', 'neither read nor write the cache')
    .addOption(new Option('--precision <tier>', 'fast leaves out the exact tier for parallel code').choices(['fast', 'exact']))
    .option('--exact-budget <steps>', 'how many steps the exact tier may take', wholeNumber)
    .option('--whole-program', 'assume that no other code uses the C files, except through public headers');
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** The settings check the name and the level. */
function withRuleLevel(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, level] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be NAME=LEVEL, such as copy-constant=off.');
  return { ...earlier, [name]: level };
}

function formatOption(formats: object): Option {
  return new Option('--format <format>', 'how to print the result').choices(Object.keys(formats)).default('text');
}

/** A reader such as `head` may leave early. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`faint: cannot write the output: ${error.message}\n`);
  process.exit(ExitStatus.failed);
}

// Commands that ask about one position: FILE:LINE[:COLUMN].

import { Lines } from '../features/text';
import type { Span } from '../graph/flow-graph';
import type { Snapshot } from '../workspace/session';
import type { Outcome, ProgramOptions } from './programs';
import { ExitStatus, printFailures, textOfLines, UsageError } from './terminal';
import { forEachProgram } from './threads';

export interface AskedPosition {
  readonly snapshot: Snapshot;
  readonly path: string;
  /** A cursor, or the whole line where no column is given. */
  readonly span: Span;
  /** The text of a line of any file of the program, prefixed with its path and number. */
  quote(path: string, line: number): string;
}

/** Prints the lines that `answer` gives. A string says why there is no answer. `linked` are the program's other files. */
export async function askAbout(
  position: string,
  linked: readonly string[],
  options: ProgramOptions,
  answer: (place: AskedPosition) => string[] | string,
): Promise<ExitStatus> {
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?$/.exec(position) ?? [];
  if (!file) throw new UsageError(`${position} is not of the form FILE:LINE or FILE:LINE:COLUMN.`);
  const { reports, failures } = await forEachProgram(
    [file, ...linked],
    { ...options, jobs: 1, wholeProgram: options.wholeProgram || linked.length > 0 },
    {
      name: 'position',
      run({ files, sources, analyse }) {
        const index = files.findIndex(({ path }) => path === file);
        if (index < 0) return { reports: [], failures: [] };
        const lines = sources.map(({ text }) => new Lines(text));
        const whole = lines[index].spanOf(Number(line));
        const cursor = (whole?.start ?? 0) + Number(column ?? 1) - 1;
        const fail = (message: string): Outcome<string> => ({ reports: [], failures: [{ path: position, message }] });
        if (!whole || cursor < whole.start || cursor > whole.end) return fail('lies outside the file');

        const quote = (path: string, number: number): string => {
          const at = sources.findIndex((source) => source.path === path);
          const { start, end } = lines[at].spanOf(number) as Span;
          return `${files[at].path}:${number}: ${sources[at].text.slice(start, end).replaceAll('\t', '    ')}`;
        };
        const span = column ? { start: cursor, end: cursor } : whole;
        const result = answer({ snapshot: analyse(), path: sources[index].path, span, quote });
        return typeof result === 'string' ? fail(result) : { reports: result, failures: [] };
      },
    },
  );
  process.stdout.write(textOfLines(reports));
  printFailures(failures);
  return failures.length > 0 ? ExitStatus.failed : ExitStatus.clean;
}

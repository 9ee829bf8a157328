// What the commands share: reading each program, and going on when one of them fails.

import fs from 'node:fs';
import path from 'node:path';
import { debuglog } from 'node:util';

import { DiskHost } from '../host/disk-host';
import { causeOf, traceOf } from '../host/errors';
import { refuseIfTooLongForHeap } from '../host/heap-limit';
import { readTextFile, type TextFile } from '../host/text-file';
import { isLinkedPath, languageOfPath, summaryOfForeign } from '../languages';
import type { Language, Source, TranslateOptions } from '../languages/language';
import { Project } from '../project/project';
import type { Outside, Summary } from '../project/summary';
import type { RuleLevels } from '../rules';
import { finish } from '../base/work';
import { refined, type Session, type Snapshot } from '../workspace/session';
import { Sessions } from '../workspace/sessions';
import type { Settings } from '../workspace/settings';
import { Sources } from '../workspace/sources';
import type { InputProgram, Inputs } from './inputs';
import { CommandSettings, type SettingFlags } from './settings';
import { type Failure, UsageError } from './terminal';

const debug = debuglog('faint');

export interface ProgramOptions extends SettingFlags {
  readonly exclude?: readonly string[];
  readonly jobs?: number;
}

export interface OpenProgram {
  /** Their paths are as the user spelled them. */
  readonly files: readonly TextFile[];
  /** One for each file. */
  readonly sources: readonly Source[];
  readonly options: TranslateOptions;
  /** The settings of the first file. */
  readonly settings: Settings;
  /** The `rules` setting of each file. */
  readonly levels: readonly RuleLevels[];
  readonly session: Session;
  readonly createSession: () => Session;
  /** The text of another file of the project. */
  read(path: string): string | undefined;
  /** Analyses these sources, or other versions of them, as precisely as the user asked. */
  analyse(sources?: readonly Source[]): Snapshot;
}

export interface Outcome<Report> {
  readonly reports: readonly Report[];
  readonly failures: readonly Failure[];
}

export interface ProgramOutcome<Report> extends Outcome<Report> {
  /** With what the file alone shows of its outside, if the task ran. */
  readonly indexed?: { readonly summary: Summary; readonly outside?: Outside };
}

/** What a command does with one program. Its options and reports pass between threads, so they are plain data. */
export interface Task<Options, Report> {
  readonly name: string;
  run(program: OpenProgram, options: Options): Outcome<Report>;
}

/** Runs one thread's programs, which share its caches of headers. Nothing else is kept from one program to the next. */
export class ProgramRunner<Options extends ProgramOptions> {
  private readonly host: DiskHost;
  private readonly sessions: Sessions;
  private readonly sources: Sources;
  private readonly settings: CommandSettings;

  constructor(
    readonly inputs: Inputs,
    readonly options: Options,
  ) {
    this.host = new DiskHost(inputs.roots);
    this.sessions = new Sessions(this.host);
    this.sources = new Sources(this.host);
    this.settings = new CommandSettings(this.host, options);
  }

  async run<Report>(input: InputProgram, task: Task<Options, Report>): Promise<ProgramOutcome<Report>> {
    const { paths, pass } = input;
    if (pass && !isLinkedPath(paths[0])) return this.indexWords(paths[0]);
    const program = this.open(input, await this.sessions.factoryFor(languageOfPath(paths[0]) as Language));
    if ('failures' in program) return pass ? this.indexWords(paths[0], program.failures) : program;
    try {
      const summary = pass && finish(program.session.summarise(program.sources[0]))?.summary;
      const outcome = pass === 'index' ? { reports: [], failures: [] } : task.run(program, this.options);
      if (!summary) return outcome;
      const [{ path: file }] = program.sources;
      const outside = pass === 'index' ? undefined : finish(Project.of([{ path: file, summary }], 'part')).outsideOf(file);
      return { ...outcome, indexed: { summary, outside } };
    } catch (error) {
      debug('%s', traceOf(error));
      const message = `cannot be analysed: ${causeOf(error)} (NODE_DEBUG=faint prints the trace)`;
      const failures = paths.map((file) => ({ path: file, message }));
      return pass ? this.indexWords(paths[0], failures) : { reports: [], failures };
    }
  }

  /** Gives a way to open the files of one language, such as this one, each by itself. */
  async openerFor(example: string): Promise<(file: string) => OpenProgram | undefined> {
    const createSession = await this.sessions.factoryFor(languageOfPath(example) as Language);
    return (file) => {
      const program = this.open({ paths: [file], wholeProgram: false, leftOut: [] }, createSession);
      return 'failures' in program ? undefined : program;
    };
  }

  private open(
    { paths, wholeProgram, leftOut, outside }: InputProgram,
    createSession: () => Session,
  ): OpenProgram | Outcome<never> {
    const settings = paths.map((file) => this.settings.of(file));
    const { reports: files, failures } = readAll(paths, settings);
    // A file that is left out of a whole program may be the one that reads a variable.
    if (failures.length > 0 || (wholeProgram && this.inputs.failures.length > 0)) return { reports: [], failures };

    try {
      if (files.length > 1)
        refuseIfTooLongForHeap(
          files.map(({ text }) => text),
          'the whole program',
        );
    } catch (error) {
      return { reports: [], failures: [{ path: paths[0], message: `cannot be analysed: ${causeOf(error)}` }] };
    }

    const configured = files.map((file, index) => this.sources.configure(path.resolve(file.path), file.text, settings[index]));
    const problem = configured.find((each) => each.problem)?.problem;
    // Without the flags of its build, a file may hide reads in a header that is never opened.
    if (problem) throw new UsageError(problem);
    const sources = configured.map(({ source }, index) => ({ ...source, outside, isLeftOut: leftOut.includes(paths[index]) }));
    const [session, options] = [createSession(), { wholeProgram }];
    return {
      files,
      sources,
      options,
      settings: settings[0],
      levels: settings.map(({ rules }) => rules),
      session,
      createSession,
      read: (file) => this.host.read(file, { encoding: this.settings.of(file).encoding }),
      analyse: (versions = sources) => finish(refined(finish(session.analyse(versions, options)), settings[0])),
    };
  }

  /** What is not parsed may do anything with what it names. Only a file that cannot even be read has no summary. */
  private indexWords(file: string, failures: readonly Failure[] = []): ProgramOutcome<never> {
    try {
      return {
        reports: [],
        failures,
        indexed: { summary: summaryOfForeign(fs.readFileSync(file, 'latin1').replaceAll('\0', '')) },
      };
    } catch (error) {
      return { reports: [], failures: [{ path: file, message: `cannot be read: ${causeOf(error)}` }] };
    }
  }
}

function readAll(paths: readonly string[], settings: readonly Settings[]): Outcome<TextFile> {
  const reports: TextFile[] = [];
  const failures: Failure[] = [];
  for (const [index, file] of paths.entries()) {
    try {
      reports.push(readTextFile(file, { encoding: settings[index].encoding }));
    } catch (error) {
      failures.push({ path: file, message: `cannot be read: ${causeOf(error)}` });
    }
  }
  return { reports, failures };
}

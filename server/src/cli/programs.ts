// What the commands share: reading each program, and going on when one of them fails.

import fs from 'node:fs';
import path from 'node:path';
import { debuglog } from 'node:util';

import { cacheIn } from '../host/cache-folder';
import { DiskHost } from '../host/disk-host';
import { onDisk } from '../host/earlier-files';
import { causeOf, traceOf } from '../host/errors';
import { refuseIfTooLongForHeap } from '../host/heap-limit';
import { RecordingHost } from '../host/recording-host';
import { ResultCache } from '../host/result-cache';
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
import { HeaderLoad } from './header-load';
import type { InputProgram, Inputs } from './inputs';
import { CommandSettings, type SettingFlags } from './settings';
import { type Failure, UsageError } from './terminal';

const debug = debuglog('faint');

export interface ProgramOptions extends SettingFlags {
  readonly exclude?: readonly string[];
  readonly jobs?: number;
  /** False with `--no-cache`. */
  readonly cache?: boolean;
  readonly cacheDir?: string;
  /** Leaves out the remarks on the inputs, which another run has made. */
  readonly isQuiet?: boolean;
}

interface ReadProgram {
  /** Their paths are as the user spelled them. */
  readonly files: readonly TextFile[];
  /** One for each file. */
  readonly sources: readonly Source[];
  readonly options: TranslateOptions;
  /** The settings of the first file. */
  readonly settings: Settings;
  /** The `rules` setting of each file. */
  readonly levels: readonly RuleLevels[];
}

export interface OpenProgram extends ReadProgram {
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
  /** Whether its reports are what JSON can hold, and depend on nothing but the program, the options and the working folder. */
  isCached?(options: Options): boolean;
}

/** What the cache keeps of a task's run. */
interface KeptRun<Report> {
  readonly reports: readonly Report[];
  readonly outside?: Outside;
  /** The other files that it read, each with its `encoding` setting. */
  readonly encodings: readonly (readonly [string, string])[];
}

const NO_RUN: KeptRun<never> = { reports: [], encodings: [] };

/** Runs one thread's programs, which share its caches of headers. Nothing else is kept from one program to the next. */
export class ProgramRunner<Options extends ProgramOptions> {
  private readonly host: RecordingHost;
  private readonly cache: ResultCache | undefined;
  private sessions: Sessions;
  private headers = new HeaderLoad();
  private readonly sources: Sources;
  private readonly settings: CommandSettings;

  constructor(
    readonly inputs: Inputs,
    readonly options: Options,
  ) {
    const store = options.cache === false ? undefined : cacheIn(options.cacheDir);
    const disk = new DiskHost(inputs.roots, store);
    this.host = new RecordingHost(disk);
    this.cache = store && new ResultCache(store, disk, inputs.roots[0]);
    this.sessions = new Sessions(this.host);
    this.sources = new Sources(disk);
    this.settings = new CommandSettings(disk, options);
  }

  /** What `run` would give, if the cache has all of it. */
  recall<Report>(input: InputProgram, task: Task<Options, Report>): ProgramOutcome<Report> | undefined {
    const { cache } = this;
    const { paths, pass } = input;
    if (!cache || (pass !== 'index' && !task.isCached?.(this.options))) return undefined;
    if (pass && !isLinkedPath(paths[0])) return this.indexWords(paths[0]);
    const program = this.read(input);
    if ('failures' in program) return undefined;
    const kept = pass === 'index' ? NO_RUN : cache.get<KeptRun<Report>>(this.keyOf(program, pass, task));
    if (!kept?.encodings.every(([file, encoding]) => this.settings.of(file).encoding === encoding)) return undefined;
    if (!pass) return { reports: kept.reports, failures: [] };
    const summary = cache.summaryOf(program.sources[0])?.summary;
    return summary && { reports: kept.reports, failures: [], indexed: { summary, outside: kept.outside } };
  }

  /** `makeRoom` is called once the analysis is garbage, and before the reports are copied into the cache. */
  async run<Report>(
    input: InputProgram,
    task: Task<Options, Report>,
    makeRoom?: () => Promise<void>,
  ): Promise<ProgramOutcome<Report>> {
    const { paths, pass } = input;
    if (pass && !isLinkedPath(paths[0])) return this.indexWords(paths[0]);
    const read = this.read(input);
    if ('failures' in read) return pass ? this.indexWords(paths[0], read.failures) : read;
    const encodings = new Map<string, string>();
    const outcome = await this.perform(input, read, task, encodings);
    const { questions } = this.host;
    this.limitHeaders();
    await makeRoom?.();
    if (pass !== 'index' && outcome.failures.length === 0 && task.isCached?.(this.options)) {
      const kept: KeptRun<Report> = { reports: outcome.reports, outside: outcome.indexed?.outside, encodings: [...encodings] };
      this.cache?.set(this.keyOf(read, pass, task), kept, questions);
    }
    return outcome;
  }

  private async perform<Report>(
    { paths, pass }: InputProgram,
    read: ReadProgram,
    task: Task<Options, Report>,
    encodings: Map<string, string>,
  ): Promise<ProgramOutcome<Report>> {
    const { cache, host, options } = this;
    const [source] = read.sources;
    let indexed: ProgramOutcome<Report>['indexed'];
    const index = (summary: Summary | undefined): typeof indexed => {
      if (!summary) return undefined;
      cache?.keepSummary(source, summary, host.questions);
      if (pass === 'index') return { summary };
      return { summary, outside: finish(Project.of([{ path: source.path, summary }], 'part')).outsideOf(source.path) };
    };
    // An analysis gives the summary on its way, which spares parsing the file twice.
    const outsideOf = (summarise: () => Summary): Outside | undefined =>
      pass && !indexed ? (indexed = index(summarise()))?.outside : undefined;
    const createSession = await this.sessions.factoryFor(languageOfPath(paths[0]) as Language);
    const program = this.open({ ...read, options: { ...read.options, outsideOf } }, createSession, encodings);
    try {
      host.clear();
      const { reports, failures } = pass === 'index' ? { reports: [], failures: [] } : task.run(program, options);
      if (pass) indexed ??= index(finish(program.session.summarise(source))?.summary);
      return { reports, failures, indexed };
    } catch (error) {
      debug('%s', traceOf(error));
      const message = `cannot be analysed: ${causeOf(error)} (NODE_DEBUG=faint prints the trace)`;
      const failures = paths.map((file) => ({ path: file, message }));
      return pass ? this.indexWords(paths[0], failures) : { reports: [], failures };
    }
  }

  /** Headers refer to those that they include, so all are dropped together. */
  dropHeaders(): void {
    debug('drops its headers at %d MB', process.memoryUsage.rss() / 2 ** 20);
    this.sessions = new Sessions(this.host);
    this.headers = new HeaderLoad();
  }

  /** Gives a way to open the files of one language, such as this one, each by itself. */
  async openerFor(example: string): Promise<(file: string) => OpenProgram | undefined> {
    const createSession = await this.sessions.factoryFor(languageOfPath(example) as Language);
    return (file) => {
      const program = this.read({ paths: [file], wholeProgram: false, leftOut: [] });
      return 'failures' in program ? undefined : this.open(program, createSession);
    };
  }

  private limitHeaders(): void {
    const { host } = this;
    const files = host.questions.flatMap(([kind, file, encoding]) => (kind === 'file' ? { file, encoding } : []));
    this.headers.add(new Map(files.map(({ file, encoding }) => [file, host.read(file, { encoding })?.length ?? 0])));
    if (this.headers.isTooGreat) this.dropHeaders();
  }

  /** Reports spell paths as the user did, or from the working folder. */
  private keyOf(program: ReadProgram, pass: InputProgram['pass'], task: Task<Options, unknown>): unknown {
    const { files, sources, options, settings, levels } = program;
    const flags = { ...this.options, jobs: undefined, cache: undefined, cacheDir: undefined, isQuiet: undefined };
    const places = [path.relative('.', this.inputs.roots[0]), ...files.map((file) => file.path)];
    return [task.name, flags, pass, places, sources.map((source) => this.cache?.keyOf(source)), options, settings, levels];
  }

  private read({ paths, wholeProgram, leftOut, outside }: InputProgram): ReadProgram | Outcome<never> {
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
    return { files, sources, options: { wholeProgram }, settings: settings[0], levels: settings.map(({ rules }) => rules) };
  }

  /** `encodings` is given those of the other files that are read. */
  private open(program: ReadProgram, createSession: () => Session, encodings?: Map<string, string>): OpenProgram {
    const { sources, options, settings } = program;
    const session = createSession();
    return {
      ...program,
      session,
      createSession,
      read: (file) => {
        const { encoding } = this.settings.of(file);
        encodings?.set(file, encoding);
        return this.host.read(file, { encoding });
      },
      analyse: (versions = sources) => finish(refined(finish(session.analyse(versions, options)), settings)),
    };
  }

  /** What is not parsed may do anything with what it names. Only a file that cannot even be read has no summary. */
  private indexWords(file: string, failures: readonly Failure[] = []): ProgramOutcome<never> {
    try {
      const summary = summaryOfForeign(file, fs.readFileSync(onDisk(file), 'latin1').replaceAll('\0', ''));
      return { reports: [], failures, indexed: { summary } };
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

import path from 'node:path';

import { ProjectFiles } from '../host/project-files';
import type { Host } from '../languages/language';
import { readSettings, type Settings } from '../workspace/settings';
import { UsageError } from './terminal';

/** The flags that are named like their settings, and take the same values. */
const PLAIN_FLAGS = [
  'compileCommands',
  'encoding',
  'precision',
  'exactBudget',
  'strategy',
  'disjunctive',
  'subsumption',
  'reachability',
  'wholeProgram',
] as const;

export interface SettingFlags extends Partial<Pick<Settings, (typeof PLAIN_FLAGS)[number]>> {
  readonly include?: readonly string[];
  readonly define?: readonly string[];
  /** False with `--no-library-headers`, and otherwise true. */
  readonly libraryHeaders?: boolean;
  readonly rule?: Readonly<Record<string, string>>;
}

/** The command's flags, laid over each file's project file. */
export class CommandSettings {
  private readonly projectFiles: ProjectFiles;

  constructor(
    disk: Host,
    private readonly flags: SettingFlags,
  ) {
    this.projectFiles = new ProjectFiles(disk);
  }

  /** Throws a `UsageError` where the project file or a flag is wrong. */
  of(file: string): Settings {
    const project = this.projectFiles.nearest(path.resolve(file));
    if (project.problem) throw new UsageError(project.problem);
    const { flags } = this;
    const written = {
      includePaths: flags.include,
      libraryHeaders: flags.libraryHeaders === false ? false : undefined,
      defines: flags.define,
      rules: flags.rule,
      ...Object.fromEntries(PLAIN_FLAGS.map((name) => [name, flags[name]])),
    };
    const { settings, problems } = readSettings(written, process.cwd(), project.settings);
    if (problems.length > 0) throw new UsageError(`A flag for ${problems[0].name} is wrong. ${problems[0].cause}.`);
    return settings;
  }
}

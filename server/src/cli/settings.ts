import path from 'node:path';

import type { Method } from '../analyses';
import { ProjectFiles } from '../host/project-files';
import type { Host } from '../languages/language';
import { readSettings, type Settings } from '../workspace/settings';
import { UsageError } from './terminal';

export interface SettingFlags extends Partial<Method> {
  readonly include?: readonly string[];
  readonly define?: readonly string[];
  /** False with `--no-library-headers`, and otherwise true. */
  readonly libraryHeaders?: boolean;
  readonly rule?: Readonly<Record<string, string>>;
  readonly compileCommands?: string;
  readonly encoding?: string;
  readonly precision?: Settings['precision'];
  readonly exactBudget?: number;
  readonly wholeProgram?: boolean;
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
    const {
      include: includePaths,
      define: defines,
      rule: rules,
      compileCommands,
      encoding,
      precision,
      exactBudget,
      strategy,
      disjunctive,
      subsumption,
      reachability,
      wholeProgram,
    } = this.flags;
    const libraryHeaders = this.flags.libraryHeaders === false ? false : undefined;
    const written = {
      includePaths,
      libraryHeaders,
      defines,
      rules,
      compileCommands,
      encoding,
      precision,
      exactBudget,
      strategy,
      disjunctive,
      subsumption,
      reachability,
      wholeProgram,
    };
    const { settings, problems } = readSettings(written, process.cwd(), project.settings);
    if (problems.length > 0) throw new UsageError(`A flag for ${problems[0].name} is wrong. ${problems[0].cause}.`);
    return settings;
  }
}

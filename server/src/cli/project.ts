// Runs a task on the files of a project in two passes. The first summarises every file, and runs the task with what the file
// alone shows. The second runs it again on those files of which the whole project knows more.

import path from 'node:path';

import { sameData } from '../base/same-data';
import { finish } from '../base/work';
import { DiskHost } from '../host/disk-host';
import { causeOf } from '../host/errors';
import { stampOf, statusOf } from '../host/folders';
import { extentOf, isPublicFile, projectRootOf, sourcesOfProject } from '../host/project-sources';
import { isLinkedPath } from '../languages';
import type { Extent } from '../project/link';
import { Project, type ProjectFile } from '../project/project';
import type { Summary } from '../project/summary';
import { findInputs, type InputProgram, type Inputs } from './inputs';
import { type Outcome, type ProgramOptions, ProgramRunner, type ProgramOutcome, type Task } from './programs';
import { CommandSettings } from './settings';
import { textOfLines } from './terminal';
import { forEachProgram, merged, runPrograms } from './threads';

export interface ProjectOutcome<Options extends ProgramOptions, Report> extends Outcome<Report> {
  /** Absent where files were named one by one, or the project could not be read. */
  readonly linked?: {
    readonly project: Project;
    readonly runner: ProgramRunner<Options>;
    /** By their absolute paths, the files that were asked for, as the user spelled them. */
    readonly chosen: ReadonlyMap<string, string>;
    /** A file that has changed since the first pass began, so that its summary may be of another text. */
    editedFile(): string | undefined;
  };
}

/** Like `forEachProgram`. Where a folder is given, each C file is analysed with what the whole project needs of it. */
export async function forEachFile<Options extends ProgramOptions, Report>(
  paths: readonly string[],
  options: Options,
  task: Task<Options, Report>,
): Promise<ProjectOutcome<Options, Report>> {
  const folders = paths.filter((given) => statusOf(given)?.isDirectory());
  if (folders.length === 0) return forEachProgram(paths, options, task);
  const roots = [...new Set(folders.map((folder) => projectRootOf(path.resolve(folder))))];
  const inputs = { ...findInputs(paths, { ...options, wholeProgram: false }), roots };
  process.stderr.write(textOfLines(inputs.remarks.map((remark) => `faint: ${remark}`)));
  const runner = new ProgramRunner(inputs, options);
  const count = inputs.programs.length;
  if (!inputs.programs.some(({ paths: [file] }) => isLinkedPath(file)))
    return merged(inputs, await runPrograms(runner, inputs.programs, task));

  const layout = new Layout(inputs, options, folders);
  const programs = layout.programs();
  const stamps = new Map(programs.map(({ paths: [file] }) => [file, stampOf(statusOf(file))]));
  const editedFile = (): string | undefined => [...stamps].find(([file, stamp]) => stamp !== stampOf(statusOf(file)))?.[0];
  const outcomes = await runPrograms(runner, programs, task);
  const project = layout.link(programs, outcomes);
  const again = inputs.programs.flatMap((program, index) => {
    const { indexed, failures } = outcomes[index];
    const outside = indexed && project?.outsideOf(path.resolve(program.paths[0]));
    const isDone = failures.length > 0 || !outside || sameData(outside, indexed.outside);
    return isDone ? [] : { index, program: { ...program, outside } };
  });
  const second = await runPrograms(
    runner,
    again.map(({ program }) => program),
    task,
  );
  again.forEach(({ index }, turn) => (outcomes[index] = second[turn]));
  const chosen = new Map(inputs.programs.map(({ paths: [file] }) => [path.resolve(file), file]));
  return { ...merged(inputs, outcomes.slice(0, count)), linked: project && { project, runner, chosen, editedFile } };
}

/** The files of the project round the folders that were given. */
class Layout {
  private readonly disk = new DiskHost([]);
  private readonly settings: CommandSettings;
  private readonly extent: Extent;
  /** Why some of the project's text is not known. */
  private readonly gaps: string[] = [];

  constructor(
    private readonly inputs: Inputs,
    options: ProgramOptions,
    folders: readonly string[],
  ) {
    this.settings = new CommandSettings(this.disk, options);
    const extents = folders.map((folder) => extentOf(this.settings.of(path.join(folder, 'any'))));
    this.extent = extents.includes('project') ? 'project' : 'whole program';
  }

  /** Those that were asked for come first. */
  programs(): InputProgram[] {
    const { inputs, disk, extent } = this;
    const pass = 'index and run';
    const chosen = inputs.programs.map((program) => (isLinkedPath(program.paths[0]) ? ({ ...program, pass } as const) : program));
    const seen = new Set(chosen.map(({ paths: [file] }) => disk.realPath(file)));
    const onUnreadable = (folder: string, error: unknown): void =>
      void this.gaps.push(`${folder} cannot be read: ${causeOf(error)}`);
    const others = inputs.roots
      .flatMap((root) => sourcesOfProject(disk, root, extent, onUnreadable))
      .filter((file) => seen.size < seen.add(disk.realPath(file)).size);
    return [
      ...chosen,
      ...others.map((file) => ({ paths: [file], wholeProgram: false, leftOut: [file], pass: 'index' }) as const),
    ];
  }

  /** A file that cannot be read may be the one that needs a value, so then there is no link. */
  link(programs: readonly InputProgram[], outcomes: readonly ProgramOutcome<unknown>[]): Project | undefined {
    const summaries = new Map<string, Summary>();
    programs.forEach(({ pass, paths: [file] }, index) => {
      const { indexed, failures } = outcomes[index];
      if (indexed) summaries.set(path.resolve(file), indexed.summary);
      else if (pass) this.gaps.push(`${file} ${failures[0]?.message}`);
    });
    if (this.gaps.length === 0) return finish(Project.of(this.filesOf(summaries), this.extent));
    process.stderr.write(textOfLines([`faint: Each file is checked without the others, since ${this.gaps[0]}.`]));
    return undefined;
  }

  private filesOf(summaries: ReadonlyMap<string, Summary>): ProjectFile[] {
    const { disk, inputs } = this;
    // An include may spell a path through a symbolic link.
    const byRealPath = new Map([...summaries.keys()].map((file) => [disk.realPath(file), file]));
    const included = new Set([...summaries.values()].flatMap(({ includes }) => includes));
    const spellings = new Map(
      [...included].map((file) => [file, summaries.has(file) ? file : byRealPath.get(disk.realPath(file))]),
    );
    const chosen = new Set(inputs.programs.map(({ paths: [file] }) => path.resolve(file)));
    return [...summaries].map(([file, summary]) => ({
      path: file,
      isUntouchable: !chosen.has(file),
      summary: { ...summary, includes: summary.includes.flatMap((each) => spellings.get(each) ?? []) },
      isPublic: inputs.roots.some((root) => isPublicFile(file, root, this.settings.of(file), chosen.has(file))),
    }));
  }
}

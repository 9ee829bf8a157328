// faint check --fix. Every fix is planned on the files as they were, so the result does not depend on the threads' order.

import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';

import type { FixedProgram } from '../features/fix-all';
import { type EditableFile, fixFiles, fixProject } from '../features/fix-project';
import type { TextFile } from '../host/text-file';
import { isInside, statusOf } from '../host/folders';
import { projectRootOf } from '../host/project-sources';
import { recoverFiles, type Recovery, replaceFiles, type Replacement, replacementOf, WriteError } from '../host/file-writes';
import { isLinkedPath } from '../languages';
import { obtain } from '../base/collections';
import { finish } from '../base/work';
import type { OpenProgram, ProgramOptions } from './programs';
import type { ProjectOutcome } from './project';
import { type Failure, textOfLines, UsageError } from './terminal';

export interface PlannedFix extends FixedProgram {
  /** In the order of writing, where a file may come several times. Either all are written or none. */
  readonly changes: readonly Replacement[];
}

export function planFix({ session, files, sources, options, levels, settings }: OpenProgram, unsafe = false): PlannedFix {
  const fixed = finish(fixFiles(session, sources, { ...options, unsafe, levels, exactTier: settings }));
  const changes = fixed.sources.flatMap(({ text }, index) =>
    text === files[index].text ? [] : replacementOf(files[index], text),
  );
  return { ...fixed, changes };
}

/**
 * What goes on the strength of the whole project. In the files that it changes, it takes the place of their own fixes.
 * Throws a `UsageError` where a file was edited meanwhile, since those fixes rest on the link too.
 */
export async function planProjectFix<Options extends ProgramOptions>(
  { linked }: ProjectOutcome<Options, unknown>,
  own: readonly Pick<PlannedFix, 'changes'>[],
  unsafe = false,
): Promise<PlannedFix | undefined> {
  const example = [...(linked?.chosen.keys() ?? [])].find(isLinkedPath);
  if (!linked || example === undefined) return undefined;
  const openProgram = await linked.runner.openerFor(example);
  const opened = new Map<string, (EditableFile & { file: TextFile }) | undefined>();
  const open = (file: string): (EditableFile & { file: TextFile }) | undefined =>
    obtain(opened, file, () => {
      const spelled = linked.chosen.get(file);
      const program = spelled === undefined ? undefined : openProgram(spelled);
      if (!program) return undefined;
      const { files, sources, levels, settings, createSession } = program;
      return { file: files[0], source: sources[0], levels: levels[0], exactTier: settings, session: createSession };
    });
  // A whole program's fixes are written together anyway. Elsewhere, one file that cannot be written must not hold up the others.
  const changed = linked.project.extent === 'whole program' ? own.flatMap(({ changes }) => changes) : [];
  const fixed = finish(fixProject(linked.project, { unsafe, open, alsoFix: changed.map((change) => path.resolve(change.path)) }));
  const edited = fixed.steps.length > 0 || own.some(({ changes }) => changes.length > 0) ? linked.editedFile() : undefined;
  if (edited !== undefined) throw new UsageError(`Nothing is fixed, since ${edited} changed during the check. Run it again.`);
  const changes = fixed.steps.map(({ path, before, after }) =>
    replacementOf({ ...(open(path)?.file as TextFile), text: before }, after),
  );
  return { ...fixed, changes };
}

/** The project's fix, and the files' own ones where it leaves them alone. */
export function fixesToMake<Fix extends Pick<PlannedFix, 'changes'>>(
  shared: PlannedFix | undefined,
  own: readonly Fix[],
): (PlannedFix | Fix)[] {
  if (!shared?.changes.length) return [...own];
  const taken = new Set(shared.changes.map(({ path }) => path));
  return [shared, ...own.filter(({ changes }) => !changes.some(({ path }) => taken.has(path)))];
}

/** Settles what a `--fix` that was killed has left in the projects of these paths. */
export function recoverFromKilledFix(paths: readonly string[]): void {
  const realPaths = paths.filter(statusOf).map((given) => fs.realpathSync.native(given));
  const roots = new Set(
    [...new Set(realPaths.map((real) => (statusOf(real)?.isDirectory() ? real : path.dirname(real))))].map(projectRootOf),
  );
  try {
    const recoveries = recoverFiles((file) => [...roots].some((root) => isInside(root, file)));
    process.stderr.write(
      textOfLines(recoveries.map((recovery) => `faint: An earlier --fix was interrupted. ${sentenceOn(recovery)}`)),
    );
  } catch (error) {
    if (!(error instanceof WriteError)) throw error;
    process.stderr.write(
      textOfLines([`faint: An earlier --fix was interrupted, and cannot be undone in ${error.path}: ${error.message}.`]),
    );
  }
}

function sentenceOn({ outcome, edited }: Recovery): string {
  if (outcome === 'complete') return 'Its last change was complete, and stays.';
  if (edited === undefined) return 'Its unfinished change is now undone.';
  return `${path.relative('.', edited)} has been edited since, so what was changed up to that file stays. The rest is now undone.`;
}

/** Writes each group of fixes whole or not at all. An interrupt takes effect between two of them. */
export async function writeFixes<Fix extends Pick<PlannedFix, 'changes'>>(
  groups: readonly (readonly Fix[])[],
): Promise<{ written: ReadonlySet<Fix>; failures: Failure[] }> {
  const written = new Set<Fix>();
  const failures: Failure[] = [];
  const stopDeferring = deferInterrupts();
  try {
    for (const fixes of groups) {
      try {
        replaceFiles(fixes.flatMap(({ changes }) => changes));
        for (const fix of fixes) written.add(fix);
      } catch (error) {
        if (!(error instanceof WriteError)) throw error;
        failures.push({ path: error.path, message: `was not fixed: ${error.message}` });
      }
      await setImmediate();
    }
  } finally {
    stopDeferring();
  }
  return { written, failures };
}

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** With a listener, a signal waits for the event loop, and so cannot end the process in the middle of a synchronous write. */
function deferInterrupts(): () => void {
  const stopDeferring = (): void => INTERRUPTS.forEach((signal) => process.off(signal, die));
  const die = (signal: NodeJS.Signals): void => {
    stopDeferring();
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTS) process.on(signal, die);
  return stopDeferring;
}

// faint check --diff

import path from 'node:path';

import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';

import { groupBy } from '../base/collections';
import type { Replacement } from '../host/file-writes';
import type { CheckOptions } from './check';
import { fixesToMake, planFix, type PlannedFix, planProjectFix, recoverFromKilledFix } from './fix';
import type { Task } from './programs';
import { forEachFile } from './project';
import { ExitStatus, printFailures } from './terminal';

export const diffTask: Task<CheckOptions, Pick<PlannedFix, 'changes'>> = {
  name: 'diff',
  run(program, { unsafeFixes }) {
    const { changes, refusal } = planFix(program, unsafeFixes);
    return {
      reports: [{ changes }],
      failures: refusal ? program.files.map((file) => ({ path: file.path, message: `cannot be fixed: ${refusal}` })) : [],
    };
  },
};

export async function diff(paths: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  recoverFromKilledFix(paths);
  const outcome = await forEachFile(paths, options, diffTask);
  const shared = await planProjectFix(outcome, outcome.reports, options.unsafeFixes);
  const changes = fixesToMake(shared, outcome.reports).flatMap((fix) => fix.changes);
  const patches = [...groupBy(changes, (change) => change.path).values()].map((steps) =>
    patchOf({ ...steps[0], after: steps[steps.length - 1].after }),
  );
  const failures = [...outcome.failures];
  if (shared?.refusal) failures.push({ path: paths[0], message: `cannot be fixed across its files: ${shared.refusal}` });
  process.stdout.write(Buffer.concat(patches));
  printFailures(failures);
  if (failures.length > 0) return ExitStatus.failed;
  return patches.length > 0 && !options.exitZero ? ExitStatus.findings : ExitStatus.clean;
}

/** It compares bytes, so that `git apply` and `patch -p1` take it whatever the file's encoding is. */
function patchOf({ path: file, before, after }: Replacement): Buffer {
  const name = path.relative('.', file).split(path.sep).join('/');
  const [old, fixed] = [before, after].map((bytes) => Buffer.from(bytes).toString('latin1'));
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, old, fixed, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
  const hunks = patch.indexOf('\n@@');
  return Buffer.concat([Buffer.from(patch.slice(0, hunks)), Buffer.from(patch.slice(hunks), 'latin1')]);
}

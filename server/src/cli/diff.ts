// faint check --diff

import path from 'node:path';

import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';

import type { Replacement } from '../host/file-writes';
import type { CheckOptions } from './check';
import { planFix } from './fix';
import type { Task } from './programs';
import { ExitStatus, printFailures } from './terminal';
import { forEachProgram } from './threads';

export const diffTask: Task<CheckOptions, Uint8Array> = {
  name: 'diff',
  run(program, { unsafeFixes }) {
    const { changes, refusal } = planFix(program, unsafeFixes);
    return {
      reports: changes.map(patchOf),
      failures: refusal ? program.files.map((file) => ({ path: file.path, message: `cannot be fixed: ${refusal}` })) : [],
    };
  },
};

export async function diff(paths: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  const { reports: patches, failures } = await forEachProgram(paths, options, diffTask);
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

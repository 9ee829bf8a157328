// faint check --diff

import path from 'node:path';

import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';

import { fixAll } from '../features/fix-all';
import { encodeLike } from '../host/text-file';
import { finish } from '../solver/work';
import type { CheckOptions } from './check';
import type { Task } from './programs';
import { ExitStatus, printFailures } from './terminal';
import { forEachProgram } from './threads';

export const diffTask: Task<CheckOptions, Uint8Array> = {
  name: 'diff',
  run(program, { unsafeFixes: unsafe = false }) {
    const { sources, refusal } = finish(fixAll(program.session, program.sources, { ...program.options, unsafe }));
    const changes = program.files
      .map((file, index) => [file, sources[index].text] as const)
      .filter(([file, text]) => text !== file.text);
    return {
      reports: changes.map(([file, text]) => patchOf(file.path, encodeLike(file, file.text), encodeLike(file, text))),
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
function patchOf(file: string, before: Buffer, after: Buffer): Buffer {
  const name = path.relative('.', file).split(path.sep).join('/');
  const [old, fixed] = [before.toString('latin1'), after.toString('latin1')];
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, old, fixed, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
  const hunks = patch.indexOf('\n@@');
  return Buffer.concat([Buffer.from(patch.slice(0, hunks)), Buffer.from(patch.slice(hunks), 'latin1')]);
}

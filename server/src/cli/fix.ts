// faint check --fix

import { fixAll } from '../features/fix-all';
import { causeOf } from '../host/errors';
import { rewriteTextFile } from '../host/text-file';
import type { Source } from '../languages/language';
import { finish } from '../solver/work';
import type { OpenProgram } from './programs';
import type { Failure } from './terminal';

export interface FixedProgram {
  /** As they now are on disk. */
  readonly sources: readonly Source[];
  readonly removed: number;
  readonly failures: readonly Failure[];
}

/** The edits of a program are safe only together, so its files are all written or all left alone. */
export function fixProgram(program: OpenProgram, unsafe: boolean): FixedProgram {
  const { sources, removed, refusal } = finish(fixAll(program.session, program.sources, { ...program.options, unsafe }));
  const failures =
    refusal === undefined
      ? writeAll(program, sources)
      : program.files.map((file) => ({ path: file.path, message: `was not fixed: ${refusal}` }));
  return failures.length === 0 ? { sources, removed, failures } : { sources: program.sources, removed: 0, failures };
}

function writeAll({ files, host }: OpenProgram, sources: readonly Source[]): Failure[] {
  const changes = files
    .map((file, index) => ({ file, source: sources[index] }))
    .filter(({ file, source }) => file.text !== source.text);
  for (const [index, { file, source }] of changes.entries()) {
    try {
      rewriteTextFile(file, source.text);
      host.forget(source.path);
    } catch (error) {
      for (const written of changes.slice(0, index)) {
        rewriteTextFile({ ...written.file, text: written.source.text }, written.file.text);
      }
      return [{ path: file.path, message: `was not fixed: ${causeOf(error)}` }];
    }
  }
  return [];
}

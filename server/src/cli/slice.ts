// faint slice

import { sliceAt } from '../features/slices';
import { finish } from '../base/work';
import { askAbout } from './position';
import type { ProgramOptions } from './programs';
import type { ExitStatus } from './terminal';

export interface SliceOptions extends ProgramOptions {
  readonly forward?: boolean;
}

export function slice(position: string, linked: readonly string[], options: SliceOptions): Promise<ExitStatus> {
  return askAbout(position, linked, options, ({ snapshot, path, span, quote }) => {
    const found = finish(sliceAt(snapshot, path, span, options.forward ? 'forward' : 'backward'));
    return found
      ? [...found.lines].flatMap(([file, lines]) => lines.map((line) => quote(file, line))).concat(found.stops)
      : 'has no statement that a run executes';
  });
}

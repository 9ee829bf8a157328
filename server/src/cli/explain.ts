// faint explain

import { explainAt } from '../features/explanations/explain';
import { finish } from '../base/work';
import { askAbout } from './position';
import type { ProgramOptions } from './programs';
import type { ExitStatus } from './terminal';

export function explain(position: string, linked: readonly string[], options: ProgramOptions): Promise<ExitStatus> {
  return askAbout(position, linked, options, ({ snapshot, path, span, quote }) => {
    const explanation = finish(explainAt(snapshot, path, span));
    if (!explanation) return 'has no store, read or parameter';
    const { summary, steps, caveat } = explanation;
    const listed = steps.flatMap(({ message, location }, index) => [
      `${index + 1}. ${message}`,
      `   ${quote(location.path, location.line)}`,
    ]);
    return [summary, ...listed, ...(caveat ? [caveat] : [])];
  });
}

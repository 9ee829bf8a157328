import { routineAt, solve } from '../../analyses';
import { isGlobal } from '../../graph/variables';
import type { TranslatedFile } from '../../languages/language';
import type { Structure } from '../../languages/structure';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';

/** The keys of the variables that two threads may use at once. Being global, or named in a parallel block, is not enough. */
export function* sharedVariables({ solution }: Snapshot, file: TranslatedFile, { mentions }: Structure): Work<Set<string>> {
  const accessesBeside = yield* solve(solution, 'parallel-accesses');
  const keys = new Map(mentions.map(({ span, declared }) => [span.start, declared.key]));
  const shared = new Set<string>();
  for (const { procedure, offset } of file.procedures) {
    for (const occurrence of procedure.occurrences) {
      const { variable, node, span } = occurrence;
      const key = keys.get(offset + span.start);
      if (key === undefined || variable === undefined || shared.has(key)) continue;
      if (!isGlobal(variable) && procedure.bodies.length === 1) continue;
      const routine = routineAt(solution, procedure, occurrence);
      if (routine !== undefined && accessesBeside(routine, node, variable).length > 0) shared.add(key);
    }
    yield;
  }
  return shared;
}

// The other statements that have to do with the variable under the cursor.

import { solve } from '../../analyses';
import type { Procedure } from '../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../graph/variables';
import { code } from '../markdown';
import { MemoryWords } from '../memory-words';
import { linksTo, type LinkTarget, type Section, type Subject } from './section';

export const origins: Section = function* (subject) {
  const { snapshot, procedure, occurrence, variable, routine } = subject;
  if (occurrence.role !== 'read') return [];
  const concerns = (other: VariableId, owner: Procedure): boolean =>
    other === variable && (isGlobal(other) || owner === procedure);
  const reaching = yield* solve(snapshot.solution, 'reaching', concerns);
  const fromThreads = new Set(reaching.interferenceAt(routine, occurrence.node).get(variable));
  const links = linksTo(
    subject,
    (reaching.at(routine, occurrence.node).get(variable) ?? []).map((definition) => ({
      ...definition,
      remark: fromThreads.has(definition) ? 'another thread' : remarkOn(subject, definition),
    })),
  );
  return [links ? `Assigned on ${links}` : 'No assignment reaches this read.'];
};

/** For an assignment that its line does not show. */
function remarkOn({ snapshot }: Subject, { procedure, span }: LinkTarget): string | undefined {
  const step = new MemoryWords(snapshot.translation, procedure).stepAt(span);
  if (step?.kind === 'declaration') return 'declared without a value';
  return step?.kind === 'call' && step.name && step.writes.length > 0 ? `${code(step.name)} may write it` : undefined;
}

export const parallelStatements: Section = function* (subject) {
  const { snapshot, procedure, occurrence, variable, routine } = subject;
  if (!isGlobal(variable) && procedure.bodies.length === 1) return [];
  const { flows } = snapshot.solution;
  const accesses = (yield* solve(snapshot.solution, 'parallel-accesses'))(routine, occurrence.node, variable);
  return Object.entries({ write: 'written', read: 'read' }).flatMap(([wanted, verb]) => {
    const targets = accesses
      .filter(({ kind }) => kind === wanted)
      .map((access) => ({ procedure: flows[access.routine].routine.procedure, span: access.edge.span }));
    return targets.length > 0 ? [`May be **${verb} in parallel** on ${linksTo(subject, targets)}`] : [];
  });
};

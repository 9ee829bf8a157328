// The other statements that have to do with the variable under the cursor.

import { runnersOf, solve } from '../../analyses';
import type { Procedure } from '../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../graph/variables';
import { routinesIn } from '../explanations/names';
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
  const definitions = reaching.at(routine, occurrence.node).get(variable) ?? [];
  const links = linksTo(
    subject,
    definitions.map((definition) => ({
      ...definition,
      remark:
        fromThreads.has(definition) && involvesThread(subject, definition.procedure)
          ? 'another thread'
          : remarkOn(subject, definition),
    })),
  );
  if (links) return [`Assigned on ${links}`];
  return [definitions.length > 0 ? 'It still has the value that it starts with.' : 'No assignment reaches this read.'];
};

/** The graph has outside code as threads too, since it may call at any time. */
function involvesThread({ snapshot, routine }: Subject, other: Procedure): boolean {
  return [routine, ...routinesIn(snapshot, other)].some(runnersOf(snapshot.solution).isInThread);
}

/** For an assignment that its line does not show. */
function remarkOn({ snapshot }: Subject, { procedure, span }: LinkTarget): string | undefined {
  if (span === procedure.span) return 'passed in';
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
      .map((access) => ({ procedure: flows[access.routine].routine.procedure, span: access.edge.span }))
      .filter((target) => involvesThread(subject, target.procedure));
    return targets.length > 0 ? [`May be **${verb} in parallel** on ${linksTo(subject, targets)}`] : [];
  });
};

import type { Solution } from '../../analyses/analyser';
import { UNSET } from '../../analyses/dependence/uninitialized';
import { routineAt } from '../../analyses/verdicts';
import type { Occurrence, Procedure } from '../../graph/flow-graph';
import type { Snapshot } from '../../workspace/session';
import type { Check, Finding } from './check';

export const constantReads: Check = (snapshot, procedure) =>
  procedure.occurrences.flatMap((occurrence, index): Finding[] => {
    const { name, span } = occurrence;
    const value = isReportedIfConstant(snapshot, procedure, index)
      ? constantAt(snapshot.solution, procedure, occurrence)
      : undefined;
    return value === undefined
      ? []
      : [{ rule: 'copy-constant', message: `'${name}' is always ${value} here.`, span, variable: name }];
  });

export const uninitializedReads: Check = ({ solution, language, translation }, procedure) =>
  procedure.occurrences.flatMap((occurrence, index): Finding[] => {
    const { name, span, variable, node } = occurrence;
    const { isSurelyUsed } = translation.sourceFactsOf(procedure).occurrences[index];
    const routine = isSurelyUsed ? routineAt(solution, procedure, occurrence) : undefined;
    if (routine === undefined || variable === undefined) return [];
    const content = solution.uninitialized[routine].at(node, variable);
    const onEveryRun = content === UNSET;
    if (!onEveryRun && !(content & UNSET && language.reportsUnsetOn === 'some run')) return [];
    const message = `'${name}' ${onEveryRun ? 'holds' : 'may hold'} a value that was never set.`;
    return [{ rule: 'uninitialized-read', message, span, variable: name }];
  });

export function isReportedIfConstant({ language, translation }: Snapshot, procedure: Procedure, occurrence: number): boolean {
  const { acceptsLiteral = false, isInCondition = false, isConst } = translation.sourceFactsOf(procedure).occurrences[occurrence];
  return acceptsLiteral && !isConst && (isInCondition || language.reportsConstantsIn === 'every read');
}

export function constantAt(solution: Solution, procedure: Procedure, occurrence: Occurrence): bigint | undefined {
  const routine = routineAt(solution, procedure, occurrence);
  if (routine === undefined || occurrence.variable === undefined) return undefined;
  const value = solution.constants[routine].at(occurrence.node, occurrence.variable);
  return typeof value === 'bigint' ? value : undefined;
}

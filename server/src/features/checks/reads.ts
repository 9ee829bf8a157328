import type { Solution } from '../../analyses/analyser';
import { UNSET } from '../../analyses/dependence/uninitialized';
import { routineAt } from '../../analyses/verdicts';
import type { Occurrence, Procedure } from '../../graph/flow-graph';
import type { Check, Finding } from './check';

export const constantReads: Check = ({ solution }, procedure) =>
  procedure.occurrences.flatMap((occurrence): Finding[] => {
    const { name, span, hintsConstant } = occurrence;
    const value = hintsConstant ? constantAt(solution, procedure, occurrence) : undefined;
    return value === undefined
      ? []
      : [{ rule: 'copy-constant', message: `'${name}' is always ${value} here.`, span, variable: name }];
  });

export const uninitializedReads: Check = ({ solution, language }, procedure) =>
  procedure.occurrences.flatMap((occurrence): Finding[] => {
    const { name, span, variable, node, mustBeSet } = occurrence;
    const routine = mustBeSet ? routineAt(solution, procedure, occurrence) : undefined;
    if (routine === undefined || variable === undefined) return [];
    const content = solution.uninitialized[routine].at(node, variable);
    const onEveryRun = content === UNSET;
    if (!onEveryRun && !(content & UNSET && language.reportsUnsetOn === 'some run')) return [];
    const message = `'${name}' ${onEveryRun ? 'holds' : 'may hold'} a value that was never set.`;
    return [{ rule: 'uninitialized-read', message, span, variable: name }];
  });

export function constantAt(solution: Solution, procedure: Procedure, occurrence: Occurrence): bigint | undefined {
  const routine = routineAt(solution, procedure, occurrence);
  if (routine === undefined || occurrence.variable === undefined) return undefined;
  const value = solution.constants[routine].at(occurrence.node, occurrence.variable);
  return typeof value === 'bigint' ? value : undefined;
}

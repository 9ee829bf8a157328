import { storesOf, verdictOf } from '../../analyses/verdicts';
import type { Check, Finding } from './check';

export const uselessAssignments: Check = ({ solution }, procedure) =>
  procedure.sites.flatMap(({ kind, name, span, reported, defensive }, site): Finding[] => {
    const stores = reported ? storesOf(solution, procedure, site) : undefined;
    const verdict = stores && verdictOf(solution, stores);
    if (verdict === undefined || verdict === 'needed') return [];
    const subject = kind === 'initializer' ? `The initial value of '${name}'` : `The value assigned to '${name}'`;
    const fate = verdict === 'dead' ? 'is never read' : 'is read, but never reaches an output or a branch';
    const rule = defensive ? 'defensive-assignment' : (`${verdict}-assignment` as const);
    return [{ rule, message: `${subject} ${fate}.`, span, variable: name, site: { procedure, site } }];
  });

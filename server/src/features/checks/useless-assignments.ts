import { storesOf, verdictOf } from '../../analyses/verdicts';
import { fateOfDead, fateOfFaint } from '../explanations/fates';
import type { Check, Finding } from './check';
import { isStandaloneStore } from '../../graph/source-facts';

export const uselessAssignments: Check = ({ solution, translation }, procedure) =>
  procedure.sites.flatMap(({ kind, name, span }, site): Finding[] => {
    const stores = isStandaloneStore(translation, procedure, site) ? storesOf(solution, procedure, site) : undefined;
    const verdict = stores && verdictOf(solution, stores);
    if (!stores || !verdict || verdict === 'needed') return [];
    const subject = kind === 'initializer' ? `The initial value of '${name}'` : `The value assigned to '${name}'`;
    const graph = solution.graphs[stores.routine];
    const { words, related } = verdict === 'dead' ? fateOfDead(graph, stores.stores[0], name) : fateOfFaint(graph, stores.stores);
    const rule = translation.sourceFactsOf(procedure).sites[site].isPlaceholder
      ? 'defensive-assignment'
      : (`${verdict}-assignment` as const);
    return [{ rule, message: `${subject} ${words}.`, span, variable: name, related, site: { procedure, site } }];
  });

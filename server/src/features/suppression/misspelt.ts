import type { Suppressions } from '../../workspace/suppression/suppressions';
import type { Finding } from '../checks/check';

const RULE = 'misspelt-rule';

/** Suppression comments with a word that is nearly a rule's name. */
export function misspeltRules(suppressions: Suppressions | undefined): Finding[] {
  if (!suppressions) return [];
  return suppressions.all.flatMap(({ comment, rules, nearMisses }) => {
    if (rules?.includes(RULE) || suppressions.hides(RULE, comment.start)) return [];
    const effect = rules ? 'it hides nothing' : 'this comment hides every rule';
    return nearMisses.map(({ written, rule }) => ({
      rule: RULE,
      message: `'${written}' is not a rule, so ${effect}. Did you mean '${rule}'?`,
      span: comment,
    }));
  });
}

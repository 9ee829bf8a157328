// Runs the rules of the registry.

import { inputsOf, resultsOf, type Solution } from '../analyses';
import type { Procedure } from '../graph/flow-graph';
import type { Language } from '../languages/language';
import { memoize } from '../base/memo';
import { type RuleName, RULES } from './index';
import type { CommentContext, Match } from './rule';

export interface RuleMatch extends Match {
  readonly rule: RuleName;
}

const REQUIRED = [...new Set(RULES.flatMap(({ requires }) => requires))];

/** Matches on one comment come in the order of their rules' names. */
const COMMENT_RULES = RULES.filter((rule) => rule.findInComments).sort((a, b) => (a.name < b.name ? -1 : 1));

/** What all rules find in a procedure, in source order, before comments hide anything. Spans count from its start. */
export const matchesInProcedure = memoize(
  (procedure: Procedure, solution: Solution, language: Language): readonly RuleMatch[] => {
    const source = solution.source.sourceFactsOf(procedure);
    const context = { language, procedure, source, ...resultsOf(solution, procedure, REQUIRED) };
    const matches = RULES.flatMap((rule) =>
      (rule.findInProcedure?.(context) ?? []).map((match) => ({ rule: rule.name, ...match })),
    );
    return matches.sort((a, b) => a.span.start - b.span.start || siteOrder(a) - siteOrder(b));
  },
  { dependsOn: (procedure, solution) => inputsOf(solution, procedure, REQUIRED), storeOnKey: true },
);

/** What the rules find about a file's suppression comments, less what those comments hide. */
export function matchesInComments(context: CommentContext): RuleMatch[] {
  return COMMENT_RULES.flatMap((rule) =>
    (rule.findInComments?.(context) ?? []).flatMap(({ suppression, message }) => {
      const span = suppression.comment;
      const isHidden = [suppression, ...context.comments.at(span.start)].some((each) => each.covers(rule.name));
      return isHidden ? [] : [{ rule: rule.name, message, span }];
    }),
  );
}

const siteOrder = ({ site }: Match): number => site ?? Number.MAX_SAFE_INTEGER;

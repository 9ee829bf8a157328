// Runs the rules of the registry.

import { inputsOf, resultsOf, type Solution } from '../analyses';
import type { Procedure } from '../graph/flow-graph';
import type { Language } from '../languages/language';
import { memoize } from '../base/memo';
import type { Outside } from '../project/summary';
import { type RuleName, RULES } from './index';
import type { CommentContext, Match, Rule } from './rule';

export interface RuleMatch extends Match {
  readonly rule: RuleName;
  /** Only the assuming program has it. */
  readonly isAssumed?: boolean;
}

/** Matches on one comment come in the order of their rules' names. */
const COMMENT_RULES = RULES.filter((rule) => rule.findInComments).sort((a, b) => (a.name < b.name ? -1 : 1));

/** What all rules find in a procedure, in source order, before comments hide anything. Spans count from its start. */
export const matchesInProcedure = matcherOf(RULES);

/** The same for the assuming program. It has its own cache, since both programs share most procedures. */
export const assumedMatchesInProcedure = matcherOf(RULES.filter((rule) => rule.mayAssume));

function matcherOf(
  rules: readonly Rule<RuleName>[],
): (procedure: Procedure, solution: Solution, language: Language) => readonly RuleMatch[] {
  const required = [...new Set(rules.flatMap(({ requires }) => requires))];
  return memoize(
    (procedure: Procedure, solution: Solution, language: Language): readonly RuleMatch[] => {
      const source = solution.source.sourceFactsOf(procedure);
      const context = { language, procedure, source, queries: solution.source, ...resultsOf(solution, procedure, required) };
      const matches = rules.flatMap((rule) =>
        (rule.findInProcedure?.(context) ?? []).map((match) => ({ rule: rule.name, ...match })),
      );
      return matches.sort(inSourceOrder);
    },
    { dependsOn: (procedure, solution) => inputsOf(solution, procedure, required), storeOnKey: true },
  );
}

export const inSourceOrder = (a: Match, b: Match): number => a.span.start - b.span.start || siteOrder(a) - siteOrder(b);

export const matchesInProject = (outside: Outside): RuleMatch[] =>
  RULES.flatMap((rule) => (rule.findInProject?.(outside) ?? []).map((match) => ({ rule: rule.name, ...match })));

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

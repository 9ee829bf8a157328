// The words of a suppression comment.

import { closest, distance } from 'fastest-levenshtein';

import { SUPPRESSION_MARKER } from '../../languages/language';
import { isRuleName, RULE_NAMES, ruleNamed } from '../../rules';
import type { Directive, NearMiss } from '../../rules/support/suppression';

const HYPHENATED_RULES = RULE_NAMES.filter((name) => name.includes('-'));
/** These are also words with which a reason may start. */
const ONE_WORD_RULES = RULE_NAMES.filter((name) => !name.includes('-'));

const HEAD = new RegExp(String.raw`^/[/*][\s/*!]*${SUPPRESSION_MARKER}(-file)?(?!-?\w)`);
const BRACKETED_RULES = /^(?:\s*\[([^\]]*)\]|\(([^)]*)\))/;
const LEADING_RULE = new RegExp(
  String.raw`[\s,]*((?:${HYPHENATED_RULES.join('|')})(?!-?\w)|(?:${ONE_WORD_RULES.join('|')})(?=\s*(?:$|[,:]|--)))`,
  'gy',
);
/** A word with a hyphen or an underscore in it, or up to two words that no sentence goes on from. */
const LIKE_A_RULE = /^[\s,]*([a-z]+(?:[-_][a-z]+)+|[a-z]+(?: [a-z]+)?(?=\s*(?:$|[,:]|--)))/i;

/** Undefined for a comment that does not start with the marker. */
export function directiveOf(comment: string): Directive | undefined {
  const head = HEAD.exec(comment);
  if (!head) return undefined;
  const { rules, perhapsRules } = rulesOf(comment.slice(head[0].length).replace(/\*\/$/, ''));
  const nearMisses = perhapsRules.flatMap((written) => nearMissOf(written) ?? []);
  return { isForFile: head[1] !== undefined, rules: rules.length > 0 ? rules : undefined, nearMisses };
}

export function covers({ rules }: Directive, rule: string): boolean {
  if (!isRuleName(rule)) return false;
  const { suppressedBy, suppressionGroup } = ruleNamed(rule);
  if (suppressedBy === 'nothing') return false;
  if (!rules) return suppressedBy === 'any comment';
  const isInGroup = (named: string): boolean => isRuleName(named) && ruleNamed(named).suppressionGroup === suppressionGroup;
  return suppressionGroup === undefined ? rules.includes(rule) : rules.some(isInGroup);
}

function rulesOf(words: string): { rules: string[]; perhapsRules: string[] } {
  const bracketed = BRACKETED_RULES.exec(words);
  if (bracketed) {
    const rules = (bracketed[1] ?? bracketed[2]).match(/[^\s,]+/g) ?? [];
    return { rules, perhapsRules: rules };
  }
  const list = words.replace(/^\s*[:=]/, '');
  const reason = list.replace(LEADING_RULE, '');
  return {
    rules: [...list.matchAll(LEADING_RULE)].map(([, rule]) => rule),
    perhapsRules: LIKE_A_RULE.exec(reason)?.slice(1) ?? [],
  };
}

/** A word is near a name where, case aside, at most a third of the name's letters have to change. */
function nearMissOf(written: string): NearMiss | undefined {
  const word = written.toLowerCase();
  const rule = closest(word, HYPHENATED_RULES);
  return written !== rule && distance(word, rule) <= rule.length / 3 ? { written, rule } : undefined;
}

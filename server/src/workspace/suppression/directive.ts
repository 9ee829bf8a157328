// The words of a suppression comment.

import { SUPPRESSION_MARKER } from '../../languages/language';

export interface Directive {
  readonly isForFile: boolean;
  /** Absent where it names none, and so stands for all. */
  readonly rules?: readonly string[];
}

/** One turns into another as the code round it changes, so each stands for all three. */
const ASSIGNMENT_RULES: readonly string[] = ['dead-assignment', 'faint-assignment', 'defensive-assignment'];
const ERRORS: readonly string[] = ['syntax', 'name'];
const OTHER_RULES = ['unreachable-code', 'copy-constant', 'uninitialized-read', 'missing-header', 'unused-suppression'];
/** These are also words with which a reason may start. */
const ONE_WORD_RULES = [...ERRORS, 'limit'];

const HEAD = new RegExp(String.raw`^/[/*][\s/*!]*${SUPPRESSION_MARKER}(-file)?(?!-?\w)`);
const BRACKETED_RULES = /^(?:\s*\[([^\]]*)\]|\(([^)]*)\))/;
const LEADING_RULE = new RegExp(
  String.raw`[\s,]*((?:${[...ASSIGNMENT_RULES, ...OTHER_RULES].join('|')})(?!-?\w)|(?:${ONE_WORD_RULES.join('|')})(?=\s*(?:$|[,:]|--)))`,
  'gy',
);

/** Undefined for a comment that does not start with the marker. */
export function directiveOf(comment: string): Directive | undefined {
  const head = HEAD.exec(comment);
  if (!head) return undefined;
  const rules = rulesOf(comment.slice(head[0].length).replace(/\*\/$/, ''));
  return { isForFile: head[1] !== undefined, rules: rules.length > 0 ? rules : undefined };
}

export function covers({ rules }: Directive, rule: string): boolean {
  if (ERRORS.includes(rule)) return false;
  if (!rules) return rule !== 'unused-suppression';
  return ASSIGNMENT_RULES.includes(rule) ? rules.some((named) => ASSIGNMENT_RULES.includes(named)) : rules.includes(rule);
}

export const keepsAssignments = (directive: Directive): boolean => covers(directive, 'dead-assignment');

function rulesOf(words: string): string[] {
  const bracketed = BRACKETED_RULES.exec(words);
  if (bracketed) return (bracketed[1] ?? bracketed[2]).match(/[^\s,]+/g) ?? [];
  return [...words.replace(/^\s*[:=]/, '').matchAll(LEADING_RULE)].map(([, rule]) => rule);
}

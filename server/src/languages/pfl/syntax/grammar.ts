// PFL's keywords, operators and token patterns, read from the tree-sitter grammar so that they are written only there.

import grammar from '../../../../../grammars/pfl/src/grammar.json';

/** A rule as `tree-sitter generate` writes it to `grammar.json`. */
interface GrammarRule {
  readonly type: string;
  readonly name?: string;
  readonly value?: string | number;
  readonly content?: GrammarRule;
  readonly members?: readonly GrammarRule[];
}

const RULES: Readonly<Record<string, GrammarRule>> = grammar.rules;

export const KEYWORDS: ReadonlySet<string> = new Set(grammar.reserved.global.map(({ value }) => value));
export const STATEMENT_KEYWORDS: readonly string[] = keywordsAmong(firstSet(grammar.rules._statement));
export const OPERAND_KEYWORDS: readonly string[] = keywordsAmong(firstSet(grammar.rules._expression));
export const BOOLEANS: readonly string[] = terminalsIn(grammar.rules.boolean);
export const BINARY_OPERATORS: readonly string[] = terminalsIn(grammar.rules.binary);
export const OPERATOR_KEYWORDS: readonly string[] = keywordsAmong(BINARY_OPERATORS);

/** The operators and punctuation marks that are not words. */
export const SYMBOLS: readonly string[] = [...new Set(Object.values(RULES).flatMap((rule) => terminalsIn(rule)))].filter(
  (text) => !KEYWORDS.has(text),
);

export const NAME_PATTERN = grammar.rules.name.value;
export const NUMBER_PATTERN = grammar.rules.number.value;
export const COMMENT_PATTERN = terminalsIn(grammar.rules.comment, 'PATTERN').join('|');

function terminalsIn(rule: GrammarRule, type: 'STRING' | 'PATTERN' = 'STRING'): string[] {
  return rule.type === type ? [String(rule.value)] : partsOf(rule).flatMap((part) => terminalsIn(part, type));
}

/** The literal tokens with which a rule can start. No rule of PFL starts with an optional part. */
function firstSet(rule: GrammarRule, visited = new Set<GrammarRule>()): string[] {
  if (visited.has(rule)) return [];
  visited.add(rule);
  if (rule.type === 'STRING') return [String(rule.value)];
  if (rule.type === 'SYMBOL' && rule.name) return firstSet(RULES[rule.name], visited);
  return (rule.type === 'SEQ' ? partsOf(rule).slice(0, 1) : partsOf(rule)).flatMap((part) => firstSet(part, visited));
}

function partsOf({ content, members = [] }: GrammarRule): readonly GrammarRule[] {
  return content ? [content] : members;
}

function keywordsAmong(tokens: readonly string[]): string[] {
  return [...KEYWORDS].filter((keyword) => tokens.includes(keyword));
}

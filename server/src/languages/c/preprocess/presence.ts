// What the truth of an `#if` expression says about the configuration.

import { memoize } from '../../../base/memo';
import { ALWAYS, conjoin, excludes, type Condition } from '../syntax/conditions';
import type { Environment } from './environment';
import { afterGroup, type Tokens } from './raw-token';

/** Conditions that nest deeper are taken as a whole. */
const MAX_DEPTH = 20;

/** Undefined where no configuration of C gives the expression that truth. */
export function conditionWhere(expression: Tokens, truth: boolean, environment: Environment, depth = 0): Condition | undefined {
  const inner = (operand: Tokens, value: boolean): Condition | undefined =>
    conditionWhere(operand, value, environment, depth + 1);
  const texts = expression.map(({ text }) => text);
  const whole = (): Condition => environment.where(`${texts.join(' ')}${versionOfAll(expression, environment)}`, truth);
  if (depth > MAX_DEPTH || texts.includes('?') || (depth === 0 && mayRegroup(expression, environment))) return whole();
  if (texts[0] === '(' && afterGroup(expression, 0) === texts.length) return inner(expression.slice(1, -1), truth);

  for (const operator of ['||', '&&']) {
    const operands = splitAt(expression, operator).map((operand, _, all) => (all.length > 1 ? inner(operand, truth) : ALWAYS));
    if (operands.length === 1) continue;
    if (truth === (operator === '&&')) return operands.reduce(both, whole());
    const possible = operands.filter((operand) => operand !== undefined);
    return possible.length > 1 ? whole() : possible[0];
  }
  if (texts[0] === '!' && isOperand(expression.slice(1))) return inner(expression.slice(1), !truth);
  if (texts[0] === 'defined' && isOperand(expression)) return whereDefined(texts[texts[1] === '(' ? 2 : 1], truth, environment);
  if (texts.length === 1 && /^\d+$/.test(texts[0])) return (Number(texts[0]) !== 0) === truth ? ALWAYS : undefined;
  if (/^__cplusplus( >=? \w+)?$/.test(texts.join(' '))) return whereDefined(texts[0], truth, environment);
  const isSet = truth && texts.length === 1 && expression[0].kind === 'identifier' && texts[0] !== 'true';
  return isSet ? both(whole(), whereDefined(texts[0], true, environment)) : whole();
}

export function whereDefined(name: string, truth: boolean, environment: Environment): Condition | undefined {
  if (name === '__cplusplus') return truth ? undefined : ALWAYS;
  return environment.where(`defined ${name}@${environment.versionOf(name)}`, truth);
}

/** The macros that the condition takes to be undefined at some point. */
export const undefinedUnder = memoize((condition: Condition): readonly string[] =>
  [...condition].flatMap(([question, answer]) => (answer === false && /^defined ([\w$]+)@/.exec(question)?.[1]) || []),
);

export const both = (left: Condition | undefined, right: Condition | undefined): Condition | undefined =>
  left && right && !excludes(left, right) ? conjoin(left, right) : undefined;

/** It grows whenever a macro that the expression may expand is defined or undefined, so equal questions have equal answers. */
function versionOfAll(expression: Tokens, environment: Environment): string {
  let sum = 0;
  for (const name of environment.namesThrough(expression)) sum += environment.versionOf(name);
  return `@${sum}`;
}

/** A macro such as `A || B` has no parentheses, so the operators round it do not bind as they seem to. */
function mayRegroup(expression: Tokens, environment: Environment): boolean {
  const expanded = expression.filter((_, index) => !isAskedAbout(expression, index));
  if (expression.length === 1 || !expanded.some(({ kind }) => kind === 'identifier')) return false;
  return [...environment.namesThrough(expanded)].some((name) =>
    environment.macros.get(name)?.changes.some(({ macro }) => macro && hasBareOperator(macro.body)),
  );
}

const isAskedAbout = (tokens: Tokens, index: number): boolean =>
  tokens[index].text === 'defined' || tokens[index - (tokens[index - 1]?.text === '(' ? 2 : 1)]?.text === 'defined';

function hasBareOperator(body: Tokens): boolean {
  for (let index = 0; index < body.length; index = body[index].text === '(' ? afterGroup(body, index) : index + 1)
    if (index > 0 && body[index].kind === 'punctuator' && body[index].text !== '(') return true;
  return false;
}

function isOperand(tokens: Tokens): boolean {
  const start = tokens.findIndex(({ text }) => text !== '!' && text !== 'defined');
  return start >= 0 && (tokens[start].text === '(' ? afterGroup(tokens, start) : start + 1) === tokens.length;
}

function splitAt(tokens: Tokens, operator: string): Tokens[] {
  const operands: Tokens[] = [];
  let start = 0;
  for (let index = 0; index < tokens.length; index = tokens[index].text === '(' ? afterGroup(tokens, index) : index + 1) {
    if (tokens[index].text !== operator) continue;
    operands.push(tokens.slice(start, index));
    start = index + 1;
  }
  return [...operands, tokens.slice(start)];
}

// Words a syntax error, from the tokens around the one that the parser rejects.

import type { Span } from '../../../graph/flow-graph';
import type { Problem } from '../../language';
import { BINARY_OPERATORS, KEYWORDS } from './grammar';
import { endsOperand, isName, type Token } from './tokens';

/** A statement starts at the token `start`, and the parser rejects the token `stop`, which may be the end of the item. */
export interface Rejection {
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly start: number;
  readonly stop: number;
  readonly isInBlock: boolean;
}

export interface Diagnosis {
  readonly problem: Problem;
  /** The token from which to look for the next statement. */
  readonly index: number;
  readonly lacksOnlySemicolon: boolean;
}

/** Habits from other languages, where an operator could stand. */
const FOREIGN_OPERATORS = new Map([
  ['=', "use '==' to compare"],
  ['&&', "use 'and' in place of '&&'"],
  ['||', "use 'or' in an expression; '||' runs calls or blocks in parallel"],
]);
const FOREIGN_ASSIGNMENT_SIGNS = ['=', '==', ':'];
const FOREIGN_TYPES = ['int', 'integer', 'long', 'float', 'double', 'char', 'bool', 'boolean', 'let', 'const'];
const FOREIGN_PROCEDURES = ['void', 'def', 'func', 'function', 'fn', 'fun', 'procedure'];
const FOREIGN_STATEMENTS = new Map([
  ...['print', 'println', 'printf', 'output', 'echo', 'writeln'].map((word) => [word, 'write'] as const),
  ...['input', 'scan', 'scanf', 'readln'].map((word) => [word, 'read'] as const),
]);
const PARALLEL_STATEMENTS = "to run statements in parallel, put each in a block: '{ x := 1; } || { y := 2; }'";
const CALL_IN_EXPRESSION = 'a call must be a statement, or the whole right-hand side of an assignment';

export function diagnose({ text, tokens, start, stop, isInBlock }: Rejection): Diagnosis {
  const word = (index: number): string => tokens[index]?.text ?? '';
  const [first, previous, rejected] = [word(start), word(stop - 1), word(stop)];
  const report = (message: string, marked = stop, index = stop): Diagnosis => ({
    problem: syntaxProblem(message, tokens[Math.min(marked, tokens.length - 1)]),
    index,
    lacksOnlySemicolon: false,
  });
  const expected = (what: string, index = stop): Diagnosis =>
    report(`expected ${what}, but found ${describe(word(index))}`, index, index);
  // Where the line simply ends, the mark goes on its last token, and otherwise on the token that is in the way.
  const missing = (mark: string, where: string): Diagnosis =>
    !rejected || rejected === '}' || startsLine(text, tokens, stop)
      ? { ...report(`expected '${mark}' ${where}`, stop - 1), lacksOnlySemicolon: mark === ';' }
      : expected(`'${mark}' ${where}`);

  // At the start of a statement.
  if (isInBlock && first !== 'else' && KEYWORDS.has(first) && word(start + 1) === ':=')
    return expected("a variable's name", start);
  const habit = stop <= start + 1 && adviceOnOpening(first, word(start + 1), word(start + 2), isInBlock);
  if (habit) return report(habit, start);
  const joinsStatements =
    rejected === '||' ? stop === start || word(stop + 2) === ':=' : rejected === ':=' && word(stop - 2) === '||';
  if (isInBlock && joinsStatements) return report(PARALLEL_STATEMENTS);
  if (stop === start) {
    if (isInBlock) return rejected === 'else' ? report("this 'else' follows no 'if'") : expected('a statement');
    return rejected === '}' ? report("this '}' closes nothing") : expected("'proc' or 'var' at the top level");
  }

  // In the header of a procedure.
  if (first === 'proc') {
    if (previous === 'proc') return expected("the procedure's name");
    if (stop === start + 2) return missing('(', "after the procedure's name");
    if (previous === ')') return missing('{', "before the procedure's body");
    return isName(previous) ? missing(')', 'after the parameters') : expected("a parameter's name");
  }

  // Before any expression.
  const startsBinding = (index: number): boolean => first === 'var' && (word(index - 1) === 'var' || word(index - 1) === ',');
  const isTarget = isName(first) && stop === start + 1;
  if (previous === 'read' || startsBinding(stop)) return expected("a variable's name");
  if ((isTarget || startsBinding(stop - 1)) && FOREIGN_ASSIGNMENT_SIGNS.includes(rejected)) return report("use ':=' to assign");
  if (isTarget) return report(`expected ':=' or '(' after '${first}'`, start);
  if (previous === 'if' || previous === 'while') return missing('(', `after '${previous}'`);
  if (previous === 'else') return missing('{', "or 'if' after 'else'");
  if (first === '||') return missing('{', "after '||'");
  if (previous === 'spawn' || previous === '||') return expected("a procedure's name");
  if (stop - 2 >= start && ['spawn', '||'].includes(word(stop - 2))) return missing('(', "after the procedure's name");

  // In an expression, or after one.
  const { open, lastClosed } = parenthesesIn(tokens.slice(start, stop));
  const closed = previous === ')' ? lastClosed : undefined;
  const isAssignment = isName(first) && word(start + 1) === ':=';
  const missingEnd = (): Diagnosis => {
    if (open) return missing(')', `after ${open}`);
    if (closed === 'the condition') return missing('{', 'after the condition');
    if (isName(first)) return missing(';', isAssignment ? 'after this assignment' : 'after this call');
    return missing(';', first === 'var' ? 'after this declaration' : `after this '${first}'`);
  };
  if (closed === 'the arguments' && (isAssignment || first === 'var') && BINARY_OPERATORS.includes(rejected))
    return report(CALL_IN_EXPRESSION);

  const takesNoOperator =
    first === 'read' ||
    first === 'skip' ||
    startsBinding(stop - 1) ||
    closed === 'the arguments' ||
    closed === 'the condition' ||
    (previous === '*' && word(stop - 2) === '(');
  if (takesNoOperator) return missingEnd();
  if (endsOperand(previous)) {
    if (isName(previous) && rejected === '(') return report(CALL_IN_EXPRESSION, stop - 1);
    const advice = FOREIGN_OPERATORS.get(rejected);
    return advice ? report(advice) : missingEnd();
  }
  const needsNoOperand =
    previous === 'return' ? rejected === '}' : previous === '(' && open === 'the arguments' && rejected === ';';
  if (needsNoOperand) return missingEnd();
  return rejected === '!' ? report("use 'not' in place of '!'") : expected('an expression');
}

/** What to write, where a statement or a declaration opens as in another language. */
function adviceOnOpening(first: string, second: string, third: string, isInBlock: boolean): string | undefined {
  const isProcedure = !isInBlock && third === '(' && [...FOREIGN_TYPES, ...FOREIGN_PROCEDURES].includes(first);
  if (isProcedure && isName(second)) return `use 'proc' to declare a procedure: 'proc ${second}(…) { … }'`;
  if (FOREIGN_TYPES.includes(first) && isName(second)) return `use 'var' to declare a variable, with no type: 'var ${second};'`;
  const keyword = isInBlock && endsOperand(second) && FOREIGN_STATEMENTS.get(first);
  return keyword ? `use '${keyword}' in place of '${first}'` : undefined;
}

export function startsLine(text: string, tokens: readonly Token[], index: number): boolean {
  return /[\r\n]/.test(text.slice(tokens[index - 1].end, tokens[index].start));
}

export const syntaxProblem = (message: string, { start, end }: Span): Problem => ({
  rule: 'syntax',
  message,
  span: { start, end },
});

/** What a pair of parentheses encloses, as a message names it. */
type Enclosed = 'the arguments' | 'the condition' | 'this expression';

/** The innermost pair that is still open after the tokens, and the pair that they close last. */
function parenthesesIn(tokens: readonly Token[]): { open?: Enclosed; lastClosed?: Enclosed } {
  const open: Enclosed[] = [];
  let lastClosed: Enclosed | undefined;
  for (const [index, { text }] of tokens.entries()) {
    if (text === ')') lastClosed = open.pop();
    if (text !== '(') continue;
    const before = tokens[index - 1].text;
    open.push(isName(before) ? 'the arguments' : before === 'if' || before === 'while' ? 'the condition' : 'this expression');
  }
  return { open: open.at(-1), lastClosed };
}

function describe(word: string): string {
  if (!word) return 'nothing';
  if (/^\p{C}/u.test(word)) return `the character U+${word.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  return KEYWORDS.has(word) ? `the keyword '${word}'` : `'${word}'`;
}

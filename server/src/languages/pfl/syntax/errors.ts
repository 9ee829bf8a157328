// Finds the syntax errors of an item that tree-sitter rejects. Tree-sitter's own recovery picks the cheapest repair, which
// is often far from the mistake. So it is given one statement at a time, and says only at which token it gets stuck.

import type { Problem } from '../../language';
import type { TreeSitterParser } from '../../tree-sitter';
import { diagnose, startsLine, syntaxProblem } from './diagnose';
import { STATEMENT_KEYWORDS } from './grammar';
import { braceDelta, endsOperand, endsStatement, isName, isUnclosedComment, type Token, tokensIn } from './tokens';
import { MAX_NESTING, nestingProblem } from './tree';

interface OpenBlock {
  /** The index of its opening brace. */
  readonly brace: number;
  /** A short statement that may be followed by the same things as this block: by `else`, by `||`, or by neither. */
  readonly standIn: readonly string[];
}

const PROCEDURE_HEADER = ['proc', 'x', '(', ')', '{'];

export function syntaxErrors(text: string, parser: TreeSitterParser): Problem[] {
  const tokens = tokensIn(text);
  const last = tokens[tokens.length - 1];
  if (isUnclosedComment(last.text)) {
    return [syntaxProblem("this comment is never closed; expected '*/'", { start: last.start, end: last.start + 2 })];
  }

  const problems: Problem[] = [];
  // An earlier error may have swallowed a brace, so an error that ends the search is trusted only if it is the first.
  const endWith = (problem: Problem): Problem[] => (problems.length > 0 ? problems : [problem]);
  const acceptedCounts = new Map<string, number>();
  const blocks: OpenBlock[] = [];
  let justClosed: OpenBlock | undefined;
  /** The first block whose `}` stands further left than it does, and so is likely that of a block round it. */
  let outdented: OpenBlock | undefined;

  for (let start = 0; start < tokens.length;) {
    const isInBlock = blocks.length > 0;
    if (isInBlock && tokens[start].text === '}') {
      justClosed = blocks.pop();
      if (
        justClosed &&
        startsLine(text, tokens, start) &&
        indentationAt(text, tokens[justClosed.brace]) > indentationAt(text, tokens[start])
      )
        outdented ??= justClosed;
      start++;
      continue;
    }
    if (blocks.length > MAX_NESTING) return endWith(nestingProblem(tokens[start - 1]));

    const statement = statementAt(tokens, start);
    const context = isInBlock ? [...PROCEDURE_HEADER, ...(justClosed?.standIn ?? [])] : [];
    // Names are all alike to the grammar, so most statements of a long procedure repeat an earlier question.
    const source = [...context, ...statement.map((word) => (isName(word) ? 'x' : word))].join(' ');
    const count = acceptedCounts.get(source) ?? parser.acceptedTokenCount(source);
    acceptedCounts.set(source, count);
    const stop = start + Math.min(count - context.length, statement.length);
    justClosed = undefined;

    const tooDeep = parenthesisPastLimit(tokens, start, stop, blocks.length);
    if (tooDeep) return endWith(nestingProblem(tooDeep));
    if (stop > start && endsStatement(tokens[stop - 1].text)) {
      if (tokens[stop - 1].text === '{') blocks.push({ brace: stop - 1, standIn: standInFor(statement) });
      start = stop;
      continue;
    }

    const { problem, lacksOnlySemicolon, index } = diagnose({ text, tokens, start, stop, isInBlock });
    if (!lacksOnlySemicolon && (!isInBlock || index === tokens.length)) return endWith(problem);
    problems.push(problem);
    start = lacksOnlySemicolon ? stop : nextStatement(text, tokens, start, index);
  }

  if (blocks.length === 0) return problems;
  const { brace } = outdented ?? blocks[blocks.length - 1];
  return endWith(syntaxProblem("this '{' is never closed: write '}' where its block ends", tokens[brace]));
}

function indentationAt(text: string, { start }: Token): number {
  let lineStart = start;
  while (lineStart > 0 && !'\r\n'.includes(text[lineStart - 1])) lineStart--;
  return text.slice(lineStart, start + 1).search(/\S/);
}

/** The words of a statement up to its `;`, or up to the `{` of its block. A later part, such as `else {`, counts as one too. */
function statementAt(tokens: readonly Token[], start: number): string[] {
  const words = [tokens[start].text];
  for (let index = start + 1; index < tokens.length && !endsStatement(tokens[index - 1].text); index++) {
    const [previous, word] = [tokens[index - 1].text, tokens[index].text];
    words.push(word);
    // The parser cannot get past the start of another statement, so a long run without semicolons is not read to its end.
    if (isName(word) ? endsOperand(previous) : STATEMENT_KEYWORDS.includes(word) && previous !== 'else') break;
  }
  return words;
}

function standInFor(header: readonly string[]): string[] {
  if (header.includes('if')) return ['if', '(', '*', ')', '{', '}'];
  return header[0] === '{' || header[0] === '||' ? ['{', '}'] : [];
}

function parenthesisPastLimit(tokens: readonly Token[], start: number, stop: number, depth: number): Token | undefined {
  return tokens.slice(start, stop).find(({ text }) => (depth += text === '(' ? 1 : text === ')' ? -1 : 0) > MAX_NESTING);
}

/** Skips from an error to the end of its statement, with the statement's blocks, or to a line that starts another. */
function nextStatement(text: string, tokens: readonly Token[], start: number, index: number): number {
  for (let depth = 0; index < tokens.length;) {
    const token = tokens[index];
    const next = tokens.at(index + 1)?.text;
    const startsAnother = startsLine(text, tokens, index) && (STATEMENT_KEYWORDS.includes(token.text) || next === ':=');
    if (depth === 0 && index > start && (token.text === '}' || startsAnother)) break;
    index++;
    depth += braceDelta(token);
    const continues = next === 'else' || next === '||' || (token.text === '}' && next === ';');
    if (depth === 0 && (token.text === ';' || token.text === '}') && !continues) break;
  }
  return index;
}

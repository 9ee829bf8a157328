import type { Expression } from '../syntax/ast';
import type { CType } from '../../../ir/types';
import { parseAssignment, parseConditional } from './expressions';
import { parseElements } from './lists';
import type { TokenRange } from '../syntax/tokens';
import type { Parser } from './parser';
import { UNKNOWN_TYPE } from './type-operations';

/** An expression, or a list in braces for an object of the type. */
export function parseInitializer(parser: Parser, type: CType): Expression {
  if (parser.text !== '{') return parseAssignment(parser);
  parser.descend();
  const first = parser.advance();
  const parseElement = (): Expression => {
    skipDesignators(parser);
    return parseInitializer(parser, UNKNOWN_TYPE);
  };
  const elements = parseElements(parser, parseElement, choiceOfElements, mayEndInComma);
  parser.expect('}');
  parser.depth--;
  return { kind: 'list', first, after: parser.index, type, elements };
}

function choiceOfElements(lists: readonly (TokenRange & { elements: Expression[] })[], choice: TokenRange): Expression {
  const alternatives = lists.map((list): Expression => ({ kind: 'list', type: UNKNOWN_TYPE, ...list }));
  return { kind: 'choice', ...choice, type: UNKNOWN_TYPE, alternatives };
}

function skipDesignators(parser: Parser): void {
  const first = parser.index;
  // GNU's old notation, `member: value`.
  if (parser.textAt(first + 1) === ':' && parser.isName(first)) return parser.moveTo(first + 2);
  for (;;) {
    if (parser.accept('.')) {
      parser.expectName();
    } else if (parser.accept('[')) {
      do parseConditional(parser);
      while (parser.accept('...'));
      parser.expect(']');
    } else {
      break;
    }
  }
  if (parser.index > first) parser.accept('=');
}

/** An undeclared macro may bring its own comma. */
function mayEndInComma(element: Expression): boolean {
  const name = element.kind === 'call' ? element.callee : element;
  return name.kind === 'name' && !name.entity;
}

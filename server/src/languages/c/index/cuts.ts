// The text that goes with a member or a global that is removed altogether.

import type { Span } from '../../../graph/flow-graph';
import type { ListElement } from '../../../project/summary';
import type { ExpressionOf, Item, WrittenName } from '../syntax/ast';
import type { Token } from '../syntax/tokens';

/** Undefined where a macro or a directive has a part in it, or the declaration defines a type too. */
export function cutOfDeclarator(item: Item, { name, declaration, declarators, index }: WrittenName): ListElement | undefined {
  const specifiers = declaration.slice(0, declaration.indexOf(declarators[0][0]));
  const ends = declaration.at(-1);
  // As in `BIT(flag);`, a macro may make all of a declaration but its end.
  const isWhole = name.origin === 'source' || (declarators.length === 1 && declaration[0].invocation === name.invocation);
  if (!isWhole || ends?.text !== ';' || ends.origin !== 'source') return undefined;
  if (specifiers.some(({ text }) => text === '{') || declarators.some(({ length }) => length === 0)) return undefined;
  const whole = textOf(declaration);
  return isPlainText(item, whole) ? { elements: declarators.map(textOf), index, whole, emptied: '' } : undefined;
}

/** Each element reaches from its designator to the end of its value. */
export function cutOfElement(item: Item, list: ExpressionOf<'list'>, index: number): ListElement | undefined {
  const { tokens } = item;
  const separators = [list.first, ...list.elements.map(({ after }) => after)];
  if (separators.some((separator) => tokens[separator].origin !== 'source')) return undefined;
  const elements = list.elements.map(({ after }, each) => textOf(tokens.slice(separators[each] + 1, after)));
  const whole = { start: elements[0].start, end: elements[elements.length - 1].end };
  return isPlainText(item, whole) ? { elements, index, whole, emptied: '0' } : undefined;
}

function textOf(tokens: readonly Token[]): Span {
  const [first, last] = [tokens[0], tokens[tokens.length - 1]];
  return { start: (first.invocation ?? first).start, end: (last.invocation ?? last).end };
}

const isPlainText = ({ directives }: Item, { start, end }: Span): boolean =>
  directives.every((directive) => directive.end <= start || end <= directive.start);

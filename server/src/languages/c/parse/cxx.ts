// A header named `.h` may be C++, and some C++ parses as C with another meaning: `delete item;` would declare `item`.

import type { Item, Unparsed } from '../syntax/ast';
import { words } from '../../../base/words';

/** In C each is an ordinary name, which no other word follows. */
const BEFORE_A_WORD = words('class namespace using typename virtual explicit friend mutable operator new delete throw co_return');
const PAIRS =
  words(`template< static_cast< reinterpret_cast< const_cast< dynamic_cast< namespace{ try{ delete[ throw( public: private:
  protected: extern"C" extern"C++"`);

export function isCxx({ tokens, definitions }: Item): boolean {
  const hasCxxWords = tokens.some(({ text }, index) => {
    const next = tokens[index + 1];
    return next && (PAIRS.has(text + next.text) || (BEFORE_A_WORD.has(text) && next.kind === 'identifier'));
  });
  return hasCxxWords || definitions.some((definition) => definition.kind === 'unparsed' && hasCxxOperator(tokens, definition));
}

/** References and `::` do not parse, but the rest of the file would be misread without the declarations that have them. */
function hasCxxOperator(all: Item['tokens'], { first, after, functionName }: Unparsed): boolean {
  const tokens = all.slice(first, after);
  // In a function's body, `&` is an operator of C, and `::` before a string or a colon belongs to assembly.
  const body = functionName === undefined ? -1 : tokens.findIndex(({ text }) => text === '{');
  return tokens.some(({ text }, index) =>
    text === '&'
      ? body < 0 || index < body
      : text + tokens[index + 1]?.text === '::' && (tokens[index + 2]?.kind === 'identifier' || tokens[index + 2]?.text === '~'),
  );
}

// What compilers say about a call whose result is dropped.

import type { ExpressionOf } from '../syntax/ast';
import { libraryName } from '../library/library';
import { withoutParentheses } from '../syntax/queries';

/** Some compiler may warn where the result is dropped, and a cast to `void` does not silence gcc. */
export function needsItsResult(call: ExpressionOf<'call'>): boolean {
  const callee = withoutParentheses(call.callee);
  const type = callee.type.kind === 'pointer' ? callee.type.target : callee.type;
  if (call.type.mustUse || type.mustUse) return true;
  if (callee.kind !== 'name' || (callee.entity && callee.entity.storage !== 'external')) return false;
  if (callee.entity?.attributes.has('warn_unused_result')) return true;
  const library = libraryName(callee.name);
  // A header that is not read may declare the function in any way.
  return library ? library.traits.has('mustUse') : callee.unread !== undefined;
}

/** As a statement of its own it may be said to have no effect. An undeclared name may be pure, or a macro. */
export function mayBePure(call: ExpressionOf<'call'>): boolean {
  const callee = withoutParentheses(call.callee);
  if (callee.kind !== 'name' || needsItsResult(call)) return false;
  const { name, entity } = callee;
  if (entity?.attributes.has('pure') || entity?.attributes.has('const')) return true;
  const traits = libraryName(name)?.traits;
  return traits?.has('pure') || (!entity && !traits?.has('functions'));
}

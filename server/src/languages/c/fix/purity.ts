// Calls that do nothing but give a result, and so can go with it.

import { obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { libraryName } from '../library/library';
import type { Entity, Expression, ExpressionOf, Item, ParsedFile, SyntaxNode } from '../syntax/ast';
import { hasEffects, isEffect, operandsOf } from '../syntax/effects';
import { evaluatedNodes, withoutParentheses } from '../syntax/queries';
import { counterOf, runsOnce } from './loops';
import { itemsByWord } from './mentions';
import { outlineOf } from './outline';
import { isExpression, isStore, targetOf, variableOf } from './syntax';

export type Purity = (call: ExpressionOf<'call'>) => boolean;

/** Whether it has an effect beside the calls and the stores that can go. */
export function hasLastingEffects(node: Expression, canGo: (effect: Expression) => boolean): boolean {
  const lasts = (operand: Expression): boolean => hasLastingEffects(operand, canGo);
  if (node.kind === 'call') return !canGo(node) || node.arguments.some(lasts);
  if (isStore(node)) return !canGo(node) || hasEffects(targetOf(node)) || (node.kind === 'assignment' && lasts(node.right));
  return (node.kind !== 'choice' && isEffect(node)) || operandsOf(node).some(lasts);
}

/** What the item alone shows: the library's table, and attributes. Findings are cached by item, so they rest on this. */
export const purityIn =
  (item: Item): Purity =>
  (call) =>
    isDeclaredPure(call) && !isMathematical(call) && !item.mayTestFloatingFlags && !(mayBeInvalid(call) && readsErrno(item));

/** It also knows the file's static functions, and whether the file asks for the errors of mathematical ones. */
export const purityInFile = memoize((parsed: ParsedFile): Purity => {
  const items = parsed.items.map(({ item }) => item);
  const testsFlags = items.some((item) => item.mayTestFloatingFlags);
  const testsErrno = items.some((item) => readsErrno(item));
  const helpers = new Map<string, { isPure: boolean }>();

  const isPure: Purity = (call) => {
    if (testsFlags && (isDeclaredPure(call) || [call, ...call.arguments].some(mayBeFloating))) return false;
    if (isDeclaredPure(call)) return !testsErrno || !(isMathematical(call) || mayBeInvalid(call));
    const { entity, unread } = calleeOf(call) ?? {};
    if (entity?.kind !== 'function' || entity.storage !== 'internal' || entity.varies || entity.inHeader || unread) return false;
    const isNew = !helpers.has(entity.name);
    // A recursion finds the entry still false, which is right, since it may not end.
    const helper = obtain(helpers, entity.name, () => ({ isPure: false }));
    if (isNew && depth < DEEPEST_CALL) {
      depth++;
      helper.isPure = onlyComputes(entity, itemsByWord(parsed)(entity.name), isPure, testsFlags);
      depth--;
    }
    return helper.isPure;
  };
  let depth = 0;
  return isPure;
});

const DEEPEST_CALL = 50;

/** It surely returns, and changes nothing but its own variables. */
function onlyComputes({ name }: Entity, items: readonly Item[], isPure: Purity, testsFlags: boolean): boolean {
  if (items.some(({ definitions }) => definitions.some(({ kind }) => kind === 'unparsed'))) return false;
  const outlines = items.flatMap((item) =>
    item.definitions.flatMap((each) =>
      each.kind === 'function' && each.declarator.entity.name === name ? outlineOf(item, each) : [],
    ),
  );
  const [outline] = outlines;
  if (outlines.length !== 1 || outline.hasUnreadCode) return false;
  const isHarmless = (node: SyntaxNode): boolean => {
    const typed = node.kind === 'declaration' ? node.declarators.map(({ entity }) => entity) : isExpression(node) ? [node] : [];
    if (testsFlags && typed.some(mayBeFloating)) return false;
    if (node.kind === 'call') return isPure(node);
    if (isStore(node)) return variableOf(targetOf(node))?.entity?.storage === 'automatic';
    if (isExpression(node)) return node.kind === 'choice' || !isEffect(node);
    if (node.kind === 'declaration')
      return node.declarators.every(({ entity }) => entity.attributes.size === 0 && !entity.type.volatile);
    if (node.kind === 'for') return counterOf(outline, node) !== undefined;
    return node === outline.definition || runsOnce(node) || STRAIGHT.has(node.kind);
  };
  return evaluatedNodes(outline.definition).every(isHarmless);
}

const mayBeFloating = ({ type }: Expression | Entity): boolean => type.kind === 'floating' || type.kind === 'unknown';

const STRAIGHT = new Set(['block', 'expression', 'empty', 'if', 'switch', 'case', 'default', 'break', 'continue', 'return']);

function calleeOf(call: ExpressionOf<'call'>): ExpressionOf<'name'> | undefined {
  const callee = withoutParentheses(call.callee);
  return callee.kind === 'name' ? callee : undefined;
}

function isDeclaredPure(call: ExpressionOf<'call'>): boolean {
  const { entity, library } = calleeOf(call) ?? {};
  if (!entity) return library?.traits.has('pure') === true;
  return entity.kind === 'function' && !entity.varies && (entity.attributes.has('pure') || entity.attributes.has('const'));
}

const isMathematical = (call: ExpressionOf<'call'>): boolean =>
  libraryName(calleeOf(call)?.name.replace(/^__builtin_/, '') ?? '')?.headers.includes('math.h') === true;

/** Beside the mathematical ones, these may set `errno`. */
const mayBeInvalid = (call: ExpressionOf<'call'>): boolean => /^(ato|strcoll|alphasort)/.test(calleeOf(call)?.name ?? '');

const readsErrno = memoize(({ tokens }: Item) => tokens.some(({ text }) => text === 'errno' || text === 'perror'));

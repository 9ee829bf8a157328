// Whether a store can be removed, whichever others go with it.

import type { Safety } from '../../../graph/flow-graph';
import { isWorthKeeping } from '../intent/intent';
import type { Entity, Expression } from '../syntax/ast';
import { hasEffects, holdsVolatile } from '../syntax/effects';
import { withoutParentheses } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';
import { spellingOf } from './conversion';
import { canSplitAfter, specifiersOf, withoutInitializer } from './declarations';
import { feedsDisabledCode } from './disabled-code';
import { Husks } from './husks';
import { textOf } from './item-text';
import { asExpression, dropsNeededResult, type Leftover, leftoversOf } from './leftovers';
import { type Outline, outlineOf } from './outline';
import { canReplace } from './patch';
import { hasLastingEffects, purityIn } from './purity';
import type { Store, StoreOf } from '../syntax/store';
import { isStore, type StoreNode, targetOf, variableOf } from './syntax';
import { valueOf } from './value';

type Verdict = Safety | 'impossible';

const INFERS_TYPE = new Set(['__auto_type', 'auto', 'constexpr']);
const CHECKS_ARGUMENTS = ['nonnull', 'format', 'format_arg', 'alloc_size', 'alloc_align', 'access'];

export function removalOf(store: Store): Safety | 'impossible' {
  const outline = outlineOf(store.item, store.definition);
  switch (store.kind) {
    case 'assignment':
      return isStore(store.node) ? worseOf(removalOfAssignment(outline, store.node), riskToIntent(store)) : 'impossible';
    case 'initializer':
      return shapesVariable(store) ? 'impossible' : removalOfInitializer(store);
    default:
      // A function that returns zero means something else to its next caller.
      return !canBeZero(outline, store) ? 'impossible' : store.kind === 'result' ? 'unsafe' : 'safe';
  }
}

/** Where the declarator goes too, it does not matter that the initialiser gave it a length or a type. */
export function removalOfInitializer(store: StoreOf<'initializer'>): Verdict {
  return worseOf(removalOfInitialValue(store), riskToIntent(store));
}

const riskToIntent = (store: Store): Safety => (isWorthKeeping(store) || feedsDisabledCode(store) ? 'unsafe' : 'safe');

function removalOfInitialValue({ item, definition, declaration, declarator }: StoreOf<'initializer'>): Verdict {
  const outline = outlineOf(item, definition);
  const { initializer } = declarator;
  if (!initializer || outline.isFrozen(declaration) || holdsVolatile(declarator.entity.type)) return 'impossible';
  const range = { first: withoutInitializer(declarator).after, after: initializer.after };
  if (item.tokens[range.first].origin !== 'source' || !hasFixedEdges(outline, range)) return 'impossible';
  // Outside a function no statement could keep a static name in use.
  if (definition.kind === 'declaration' && namesStatic(outline, range)) return 'impossible';
  return removalOfValue(outline, range, initializer, undefined, (leftovers) => {
    if (leftovers.length === 0) return 'safe';
    if (declarator.entity.storage !== 'automatic' || !canSplitAfter(outline, declaration, declarator)) return 'impossible';
    const precedesDeclarator = outline.precedesDeclaration(declaration) || declarator !== declaration.declarators.at(-1);
    return precedesDeclarator && !outline.mixesDeclarations ? 'unsafe' : 'safe';
  });
}

function removalOfAssignment(outline: Outline, node: StoreNode): Verdict {
  if (!isPlainStore(outline, node)) return isWholeInvocation(outline, node) ? 'safe' : 'impossible';
  const root = outline.discardedRootOf(node);
  if (root) return hasFixedEdges(outline, root) ? removalOfValue(outline, root, root, node, () => 'safe') : 'impossible';
  const value = valueOf(outline, node);
  return value && hasFixedEdges(outline, node) && canReplace(outline, node, value.pieces) ? 'safe' : 'impossible';
}

/** A macro makes a statement that does nothing but the store, so its use can go. */
function isWholeInvocation(outline: Outline, node: StoreNode): boolean {
  const { item, definition } = outline;
  const { invocation } = item.tokens[node.first];
  if (!invocation || outline.isFrozen(node) || item.tokens[operatorOf(node)].origin !== 'macro') return false;
  const canGo = (effect: Expression): boolean => effect === node || (effect.kind === 'call' && purityIn(item)(effect));
  const husks = new Husks(item, definition, {
    goes: (statement) =>
      statement.kind === 'expression' &&
      statement.expression === outline.discardedRootOf(node) &&
      !hasLastingEffects(statement.expression, canGo),
    canGo,
  });
  for (let above = outline.parentOf(node); above; above = outline.parentOf(above)) {
    if (item.tokens[above.first].invocation !== invocation) break;
    if ((above.kind !== 'expression' && above.kind !== 'do') || item.tokens[above.after - 2].invocation !== invocation) continue;
    if (husks.isEmptied(above) && husks.canCut(above)) return true;
  }
  return false;
}

const operatorOf = (node: StoreNode): number => (targetOf(node).first === node.first ? targetOf(node).after : node.first);

/** The worse of two cases: the stores nested in the expression all stay, or all go. */
function removalOfValue(
  outline: Outline,
  range: TokenRange,
  expression: Expression,
  store: Expression | undefined,
  placement: (leftovers: readonly Leftover[]) => Verdict,
): Verdict {
  let hasNestedStore = false;
  const verdictWhere = (nestedGo: boolean): Verdict => {
    const leftovers = leftoversOf(outline.item, expression, purityIn(outline.item), (node) => {
      const mayGo = node !== store && isStore(node) && isPlainStore(outline, node);
      hasNestedStore ||= mayGo;
      return node === store || (mayGo && nestedGo);
    });
    if (!leftovers || !canReplace(outline, range, asExpression(textOf(outline.item), leftovers))) return 'impossible';
    return worseOf(placement(leftovers), dropsNeededResult(leftovers) ? 'unsafe' : 'safe');
  };
  const alone = verdictWhere(false);
  return hasNestedStore ? worseOf(alone, verdictWhere(true)) : alone;
}

export function worseOf(one: Verdict, other: Verdict): Verdict {
  return one === 'safe' || other === 'impossible' ? other : one;
}

/** It is written in plain code, and stores without any other effect. */
function isPlainStore(outline: Outline, node: StoreNode): boolean {
  const target = targetOf(node);
  return (
    outline.item.tokens[operatorOf(node)].origin === 'source' &&
    !outline.isFrozen(node) &&
    textOf(outline.item).isWritten(node) &&
    (variableOf(target) !== undefined || outline.discardedRootOf(node) !== undefined) &&
    !hasEffects(target)
  );
}

function canBeZero(outline: Outline, { kind, node, type, definition }: StoreOf<'argument' | 'result'>): boolean {
  if (!['integer', 'floating', 'pointer'].includes(type.kind) || hasEffects(node) || outline.isFrozen(node)) return false;
  if (!hasFixedEdges(outline, node) || !canReplace(outline, node, ['0'])) return false;
  if (kind === 'result') return definition.kind === 'function' && !definition.declarator.entity.attributes.has('returns_nonnull');
  const call = outline.parentOf(node);
  const callee = call?.kind === 'call' ? withoutParentheses(call.callee) : undefined;
  const entity = callee?.kind === 'name' ? callee.entity : undefined;
  if (!entity || CHECKS_ARGUMENTS.some((attribute) => entity.attributes.has(attribute))) return false;
  return convertsArguments(entity) || spellingOf(type) === 'int';
}

function convertsArguments({ type }: Entity): boolean {
  return type.kind === 'function' && type.parameters !== undefined;
}

/** Without its initialiser the variable would have another length or type, or could never be set. */
function shapesVariable({ item, declaration, declarator }: StoreOf<'initializer'>): boolean {
  const { first, after } = specifiersOf(declaration);
  return declarator.entity.type.kind === 'array' || item.tokens.slice(first, after).some((token) => INFERS_TYPE.has(token.text));
}

function namesStatic(outline: Outline, { first, after }: TokenRange): boolean {
  for (let token = first; token < after; token++) {
    const entity = outline.names.get(token)?.entity;
    if (entity?.storage === 'internal' && (entity.kind === 'variable' || entity.kind === 'function')) return true;
  }
  return false;
}

/** The token after it is written in plain code, and no directive stands at either end, unless a statement starts there. */
function hasFixedEdges(outline: Outline, { first, after }: TokenRange): boolean {
  const text = textOf(outline.item);
  if (outline.item.tokens[after]?.origin !== 'source' || text.hasDirective(text.gapBefore(after))) return false;
  return outline.startsStatement(first) || !text.hasDirective(text.gapBefore(first));
}

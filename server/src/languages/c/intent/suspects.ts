// The shapes in which a useless store looks like a mistake.

import { memoize } from '../../../base/memo';
import type { SuspectStore } from '../../../graph/source-facts';
import { isVariable } from '../../../ir/entity';
import { keyOfRecord } from '../../../ir/members';
import type { CType } from '../../../ir/types';
import type { Entity, Expression, SyntaxNode } from '../syntax/ast';
import { parametersOf } from '../syntax/children';
import { evaluatedNodes, isConstantExpression, isZero, spellingOf, tokenAt, withoutParentheses } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';
import { isStep } from './idioms';
import { checksOf, isErrorCode, isEverReturned, isFallibleCall, isPosition } from './status';
import {
  firstFrom,
  hasOneBetween,
  isPart,
  lastBefore,
  sourceOf,
  type StoreNode,
  type Survey,
  targetOf,
  type Usage,
  variableOf,
} from './survey';

export interface Suspicion {
  readonly suspect: SuspectStore;
  /** The code that gives the mistake away. */
  readonly other: TokenRange;
}

export function suspicionOf(survey: Survey, store: StoreNode): Suspicion | undefined {
  const variable = variableOf(targetOf(store));
  if (!variable) return storedTwice(survey, store) ?? updateToCopy(survey, store);
  const source = sourceOf(store);
  return (
    pointerNotTarget(survey, store, variable) ??
    (source && !survey.isInArgument(store) ? lostStatus(survey, variable, source) : undefined)
  );
}

/** The code that gives suspect stores to members and elements away. */
export const evidenceIn = memoize(
  (survey: Survey) => new Set(survey.storesToParts.flatMap((store) => suspicionOf(survey, store)?.other ?? [])),
);

export function lostStatus(survey: Survey, variable: Entity, value: Expression): Suspicion | undefined {
  if (variable.storage !== 'automatic' || !['integer', 'unknown'].includes(variable.type.kind)) return undefined;
  const usage = survey.usageOf(variable);
  const checks = checksOf(usage, survey);
  const other = firstFrom(checks, value.after) ?? checks.at(-1);
  if (!other) return undefined;
  // The code that a variable starts with is a default, which the function means to overwrite.
  const isDefault = (): boolean =>
    survey.parentOf(value)?.kind === 'declaration' ||
    (!usage.initializer && value === sourceOf(usage.stores[0]) && survey.blockOf(usage.stores[0]) === survey.definition.body);
  const isStatus =
    isFallibleCall(value) ||
    (isErrorCode(survey, value, isEverReturned(checks, survey)) && !isDefault() && !isPosition(usage, survey));
  return isStatus ? { suspect: 'lost-status', other } : undefined;
}

/** It lies under a test such as `if (n = 3)`, where `==` may have been meant. The test would go with it. */
export function followsDoubtfulTest(survey: Survey, node: SyntaxNode): boolean {
  const above = survey.parentOf(node);
  const test = above?.kind === 'if' ? withoutParentheses(above.condition) : undefined;
  if (test?.kind === 'assignment' && test.operator === '=' && isConstantExpression(test.right)) return true;
  return above !== undefined && followsDoubtfulTest(survey, above);
}

/** It fills in a struct of the kind that the function is to give, and the function has no `return`. */
export function fillsLostResult({ definition, item }: Survey, store: StoreNode): boolean {
  const [target, { type }] = [targetOf(store), definition.declarator.entity];
  const recordOf = (each: CType): string | undefined => keyOfRecord(each.kind === 'pointer' ? each.target : each);
  const result = type.kind === 'function' ? recordOf(type.result) : undefined;
  if (result === undefined || target.kind !== 'member' || recordOf(target.operand.type) !== result) return false;
  return item.tokens.slice(definition.first, definition.after).every(({ text }) => text !== 'return');
}

function storedTwice(survey: Survey, store: StoreNode): Suspicion | undefined {
  const [target, block] = [targetOf(store), survey.blockOf(store)];
  const next = block && isPart(target) ? survey.nextMentionOf(target) : undefined;
  const other = next && survey.storeTo(next);
  if (!other || survey.blockOf(other) !== block) return undefined;
  const [first, second] = [sourceOf(store), sourceOf(other)];
  if (!first || !second || isConstantExpression(first) || isConstantExpression(second)) return undefined;
  const isSameTarget = !variablesIn(target).some((each) => hasOneBetween(survey.usageOf(each).stores, store.after, other.first));
  const isSameValue = spellingOf(survey.item, first) === spellingOf(survey.item, second);
  return isSameTarget && !isSameValue ? { suspect: 'stored-twice', other } : undefined;
}

function pointerNotTarget(survey: Survey, store: StoreNode, variable: Entity): Suspicion | undefined {
  const { kind, type } = variable;
  const other = kind === 'parameter' && type.kind === 'pointer' && !type.target.const && nameOfParameter(survey, variable);
  if (!other) return undefined;
  const [parent, source] = [survey.parentOf(store), sourceOf(store)];
  const isMeant = source
    ? !variablesIn(source).includes(variable) &&
      !isWorkingVariable(survey, store, variable) &&
      (!isZero(survey.item, source) || mayClearTarget(survey, store, variable, type.target))
    : parent?.kind === 'unary' && parent.operator === '*' && survey.isDiscarded(parent);
  return isMeant ? { suspect: 'pointer-not-target', other } : undefined;
}

/** The function goes on to read what it stores to the parameter, so it knows that the pointer is its own. */
function isWorkingVariable(survey: Survey, store: StoreNode, parameter: Entity): boolean {
  const { stores, reads } = survey.usageOf(parameter);
  return (
    hasOneBetween(reads, store.after, (survey.blockOf(store) ?? store).after) ||
    stores.some((each) => each !== store && (isStep(each) || hasOneBetween(reads, each.after, Infinity)))
  );
}

/** Only a pointer or a number could have been cleared instead, and `free(p); p = NULL;` is a habit. */
function mayClearTarget(survey: Survey, store: StoreNode, parameter: Entity, target: CType): boolean {
  const last = lastBefore(survey.usageOf(parameter).reads, store.first);
  const wasHandedOn = last !== undefined && survey.parentOf(last)?.kind === 'call';
  return !wasHandedOn && (target.kind === 'pointer' || target.kind === 'integer');
}

function updateToCopy(survey: Survey, store: StoreNode): Suspicion | undefined {
  const target = targetOf(store);
  const variable = variableOf(wholeOf(target));
  if (variable?.type.kind !== 'struct' || variable.storage !== 'automatic') return undefined;
  const usage = survey.usageOf(variable);
  // A copy that is handed on or written back is meant to be changed, and so is one whose member is looked at again.
  if (hasOneBetween(usesAsWhole(usage, survey), store.after, Infinity) || survey.nextMentionOf(target)) return undefined;
  const filled = lastBefore(usage.stores, store.first);
  const source = filled ? sourceOf(filled) : usage.initializer;
  const other = source ? isObject(withoutParentheses(source)) && source : nameOfParameter(survey, variable);
  return other ? { suspect: 'update-to-copy', other } : undefined;
}

const usesAsWhole = memoize(({ reads }: Usage, survey: Survey) =>
  reads.filter((read) => survey.parentOf(read)?.kind !== 'member'),
);

const wholeOf = (part: Expression): Expression =>
  part.kind === 'member' && !part.arrow ? wholeOf(withoutParentheses(part.operand)) : part;

/** A constant is a template to start from, and nobody means to change it. */
const isObject = (value: Expression): boolean =>
  (value.kind === 'name' && !value.type.const) || isPart(value) || (value.kind === 'unary' && value.operator === '*');

function nameOfParameter({ definition }: Survey, variable: Entity): TokenRange | undefined {
  const parameter = parametersOf(definition).find(({ entity }) => entity === variable);
  return parameter && tokenAt(parameter.nameToken);
}

const variablesIn = (expression: Expression): Entity[] =>
  evaluatedNodes(expression).flatMap((node) =>
    node.kind === 'name' && node.entity && isVariable(node.entity) ? node.entity : [],
  );

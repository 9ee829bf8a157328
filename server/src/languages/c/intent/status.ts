// Which variables hold a status, and which values are one.

import { memoize } from '../../../base/memo';
import type { Expression, SyntaxNode } from '../syntax/ast';
import { covers, isConstantExpression, variantsOf, withoutCasts } from '../syntax/queries';
import { isStep } from './idioms';
import { sourceOf, type Survey, type Usage } from './survey';

/** The mentions that test or return a variable, in source order. None where it is also counted or computed with. */
export const checksOf = memoize(({ initializer, stores, reads }: Usage, survey: Survey): readonly Expression[] => {
  const values = [initializer, ...stores.map(sourceOf)];
  if (stores.some(isStep) || values.some((value) => value && isArithmetic(value))) return [];
  // In `if ((rc = step()) < 0)`, the store stands for its variable.
  return [...reads, ...stores]
    .filter((each) => isReturned(survey, each) || isTested(survey, each))
    .sort((a, b) => a.first - b.first);
});

export const isEverReturned = memoize((checks: readonly Expression[], survey: Survey) =>
  checks.some((check) => isReturned(survey, check)),
);

/** It serves as an index or in a sum, so its `-1` says "nowhere" and is no error. */
export const isPosition = memoize(({ reads }: Usage, survey: Survey) =>
  reads.some((read) => {
    const parent = survey.parentOf(read);
    return parent?.kind === 'index' || (parent?.kind === 'binary' && isArithmetic(parent));
  }),
);

const isReturned = (survey: Survey, node: SyntaxNode): boolean => survey.parentOf(node)?.kind === 'return';

/** For its truth, or against a constant, be it in a condition or in an assertion. */
function isTested(survey: Survey, node: Expression): boolean {
  const parent = survey.parentOf(node);
  if (!parent) return false;
  if (parent.kind === 'unary') return parent.operator === '!';
  if (parent.kind !== 'binary') return 'condition' in parent && parent.condition !== undefined && covers(parent.condition, node);
  if (parent.operator === '&&' || parent.operator === '||') return true;
  const other = withoutCasts(node.first < parent.right.first ? parent.right : parent.left);
  const isCharacter = other.kind === 'literal' && survey.item.tokens[other.first].text.endsWith("'");
  if (parent.operator === '==' || parent.operator === '!=') return isConstantExpression(other) && !isCharacter;
  return /^[<>]=?$/.test(parent.operator) && other.kind === 'literal' && other.value === 0n;
}

function isArithmetic(value: Expression): boolean {
  const inner = withoutCasts(value);
  return inner.kind === 'binary' && /^([-+*/%]|<<|>>)$/.test(inner.operator) && !isConstantExpression(inner);
}

/** A call that can fail, unlike `strlen`. */
export function isFallibleCall(value: Expression): boolean {
  return variantsOf(withoutCasts(value)).some(
    (each) => each.kind === 'call' && !(each.callee.kind === 'name' && each.callee.library?.traits.has('pure')),
  );
}

/** `-1`, `-EINVAL` or `errno`. Where the variable is returned, any named constant but zero is one too. */
export function isErrorCode({ item }: Survey, value: Expression, isVariableReturned: boolean): boolean {
  const inner = withoutCasts(value);
  if (inner.kind === 'unary' && inner.operator === '-') return isConstantExpression(inner) || isErrno(inner.operand);
  if (isErrno(inner)) return true;
  if (!isVariableReturned || !isConstantExpression(inner)) return false;
  if (inner.kind === 'name') return inner.entity?.value !== 0n;
  return inner.kind === 'literal' && Boolean(inner.value) && item.tokens[inner.first].origin === 'macro';
}

const isErrno = (value: Expression): boolean => value.kind === 'name' && value.name === 'errno';

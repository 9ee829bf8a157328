// Useless stores that authors write on purpose.

import type { Expression } from '../syntax/ast';
import { isConstantExpression, spellingOf, withoutCasts } from '../syntax/queries';
import { hasOneBetween, lastBefore, sourceOf, type StoreNode, type Survey, targetOf, variableOf } from './survey';

export const isIdiom = (survey: Survey, store: StoreNode): boolean =>
  namesWhatIsTested(survey, store) || isLastStep(survey, store) || keepsPace(survey, store) || marksAsClosed(survey, store);

/** `if ((n = next()) < 0)`. With a constant, `==` may have been meant. */
function namesWhatIsTested(survey: Survey, store: StoreNode): boolean {
  return store.kind === 'assignment' && survey.isInCondition(store) && !isConstantExpression(store.right);
}

/** `p += n`, where an earlier step was read in between. That tells a cursor from a total that nothing needs. */
function isLastStep(survey: Survey, store: StoreNode): boolean {
  const variable = variableOf(targetOf(store));
  if (!variable || !isStep(store)) return false;
  const { stores, reads } = survey.usageOf(variable);
  const first = stores.find(isStep);
  // `*p++` is a step and a read at once.
  return (
    first !== undefined &&
    first !== store &&
    hasOneBetween(reads, survey.isDiscarded(first) ? first.after : first.first, store.after)
  );
}

/** `argc--, argv++`, where `argc` was tested or handed on before. The two describe one thing, and would mislead if they parted. */
function keepsPace(survey: Survey, store: StoreNode): boolean {
  const [variable, stride] = [variableOf(targetOf(store)), strideOf(survey, store)];
  if (!variable || stride === undefined) return false;
  const isPartner = (other: StoreNode): boolean =>
    strideOf(survey, other) === stride && ![variable, undefined].includes(variableOf(targetOf(other)));
  const isUse = (read: Expression): boolean => survey.isInCondition(read) || survey.isInArgument(read);
  return (
    survey.storesBeside(store).some(isPartner) &&
    survey.usageOf(variable).reads.some((read) => read.first < store.first && isUse(read))
  );
}

/** How far `++`, `--`, `+=` or `-=` moves, as it is spelled. */
function strideOf({ item }: Survey, store: StoreNode): string | undefined {
  if (store.kind === 'increment') return '1';
  return store.operator === '+=' || store.operator === '-=' ? spellingOf(item, store.right) : undefined;
}

/** `close(fd); fd = -1;` */
function marksAsClosed(survey: Survey, store: StoreNode): boolean {
  const [variable, source, block] = [variableOf(targetOf(store)), sourceOf(store), survey.blockOf(store)];
  if (!variable || !source || !block || spellingOf(survey.item, withoutCasts(source)) !== '-1') return false;
  const last = lastBefore(survey.usageOf(variable).reads, store.first);
  const call = last && survey.parentOf(last);
  // Only the `;` stands between them.
  return call?.kind === 'call' && call.arguments.length === 1 && call.after + 1 === store.first && survey.blockOf(call) === block;
}

/** It moves its variable on from where that is: `p++`, `n -= 4`, `p = p + 4`, `p = p->next`, `p = put(p, x)`. */
export function isStep(store: StoreNode): boolean {
  const source = sourceOf(store);
  if (!source) return STEPS.has(store.operator);
  const variable = variableOf(targetOf(store));
  const value = withoutCasts(source);
  if (value.kind === 'binary') return STEPS.has(`${value.operator}=`) && variableOf(value.left) === variable;
  if (variable?.type.kind !== 'pointer') return false;
  if (value.kind === 'call') return value.arguments.some((argument) => variableOf(argument) === variable);
  return value.kind === 'member' && variableOf(value.operand) === variable;
}

const STEPS = new Set(['++', '--', '+=', '-=', '<<=', '>>=']);

// Useless stores that authors write on purpose.

import type { CType } from '../../../ir/types';
import type { Entity, Expression } from '../syntax/ast';
import { isConstantExpression, isZero, spellingOf, withoutCasts } from '../syntax/queries';
import { hasOneBetween, lastBefore, sourceOf, type StoreNode, type Survey, targetOf, variableOf } from './survey';
import { onlyWaits } from './timing';

export const isIdiom = (survey: Survey, store: StoreNode): boolean =>
  [namesWhatIsTested, onlyMentions, onlyWaits, isLastStep, keepsPace, marksAsClosed, marksAsUnset].some((test) =>
    test(survey, store),
  );

/** `if ((n = next()) < 0)`. With a constant, `==` may have been meant. */
function namesWhatIsTested(survey: Survey, store: StoreNode): boolean {
  const source = sourceOf(store);
  return store.kind === 'assignment' && survey.isInCondition(store) && !(source && isConstantExpression(source));
}

/** `x = x` and `x += 0` keep a compiler from calling `x` unused. Where a parameter has a member `x`, `p->x = x` may have been meant. */
function onlyMentions({ item, definition }: Survey, store: StoreNode): boolean {
  const variable = variableOf(targetOf(store));
  if (!variable || store.kind !== 'assignment') return false;
  if (store.operator !== '=') return store.operator === '+=' && isZero(item, store.right);
  const hasNamesake = (type: CType): boolean =>
    type.kind === 'pointer' &&
    'record' in type.target &&
    type.target.record.members?.some(({ name }) => name === variable.name) === true;
  return variableOf(store.right) === variable && !definition.parameters.some(({ entity }) => hasNamesake(entity.type));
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
  const [variable, block] = [variableOf(targetOf(store)), survey.blockOf(store)];
  if (!variable || !block || !storesMinusOne(survey, store)) return false;
  const last = lastBefore(survey.usageOf(variable).reads, store.first);
  const call = last && survey.parentOf(last);
  // Only the `;` stands between them.
  return call?.kind === 'call' && call.arguments.length === 1 && call.after + 1 === store.first && survey.blockOf(call) === block;
}

/** `job.name = name; job.fd = -1;`, where a struct is filled in and one member has no value yet. */
function marksAsUnset(survey: Survey, store: StoreNode): boolean {
  const ownerOf = (each: StoreNode): Entity | undefined => {
    const target = targetOf(each);
    return target.kind === 'member' ? variableOf(target.operand) : undefined;
  };
  const owner = ownerOf(store);
  const isSibling = (other: StoreNode): boolean =>
    ownerOf(other) === owner && spellingOf(survey.item, targetOf(other)) !== spellingOf(survey.item, targetOf(store));
  return (
    owner !== undefined &&
    storesMinusOne(survey, store) &&
    survey.storesBeside(store).some(isSibling) &&
    survey.nextMentionOf(targetOf(store)) !== undefined
  );
}

function storesMinusOne({ item }: Survey, store: StoreNode): boolean {
  const source = sourceOf(store);
  return source !== undefined && spellingOf(item, withoutCasts(source)) === '-1';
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

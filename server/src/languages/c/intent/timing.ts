// Loops that are there for the time that they take.

import { memoize } from '../../../base/memo';
import { words } from '../../../base/words';
import type { Item, Statement, SyntaxNode } from '../syntax/ast';
import { isConstantExpression, tokenAt } from '../syntax/queries';
import { hasOneBetween, type StoreNode, type Survey, targetOf, variableOf } from './survey';

/** `for (i = 0; i < n; i++) k++;` computes nothing that `n` does not say, so it is a delay. */
export function onlyWaits(survey: Survey, store: StoreNode): boolean {
  const isTick = store.kind === 'increment' || (store.operator === '+=' && isConstantExpression(store.right));
  const statement = survey.parentOf(store);
  if (!isTick || statement?.kind !== 'expression' || !variableOf(targetOf(store))) return false;
  const above = survey.parentOf(statement);
  const body = above?.kind === 'block' && above.statements.length === 1 ? above : statement;
  const loop = survey.parentOf(body);
  return loop?.kind === 'for' && loop.body === body && loop.step?.kind === 'increment' && comparesNumbers(loop);
}

const comparesNumbers = ({ condition }: Extract<Statement, { kind: 'for' }>): boolean =>
  condition?.kind === 'binary' && condition.left.kind === 'name' && condition.left.type.kind === 'integer';

const CLOCKS = words(
  'clock time times gettimeofday clock_gettime getrusage omp_get_wtime MPI_Wtime QueryPerformanceCounter __rdtsc',
);

/** It lies in a loop between two readings of a clock, as the work of a benchmark does. */
export function isTimed(survey: Survey, node: SyntaxNode): boolean {
  const readings = clockReadingsIn(survey.item);
  const readsClock = (first: number, after: number): boolean => hasOneBetween(readings, first, after);
  for (let above = survey.parentOf(node); above; above = survey.parentOf(above)) {
    if (above.kind !== 'for' && above.kind !== 'while') continue;
    const block = survey.parentOf(above) ?? above;
    if (readsClock(block.first, above.first) && readsClock(above.after, block.after)) return true;
  }
  return false;
}

const clockReadingsIn = memoize(({ tokens }: Item) =>
  tokens.flatMap(({ text }, index) => (CLOCKS.has(text) && tokens[index + 1]?.text === '(' ? tokenAt(index) : [])),
);

// What the author of a store likely meant, should it turn out to be useless. The text of its function alone decides that, so
// the findings and the fixes agree on it without asking an analysis.

import type { Intent } from '../../../graph/source-facts';
import { spanOf } from '../syntax/queries';
import type { Store } from '../syntax/store';
import { mayReachDevice } from './devices';
import { isIdiom } from './idioms';
import { isStore, sourceOf, surveyOf } from './survey';
import { evidenceIn, fillsLostResult, followsDoubtfulTest, lostStatus, suspicionOf, type Suspicion } from './suspects';
import { isTimed } from './timing';

/** Undefined for a plain leftover. */
export function intentOf(store: Store): Intent | undefined {
  const { item, definition } = store;
  if (definition.kind !== 'function') return undefined;
  const intent = (suspicion?: Suspicion): Intent | undefined =>
    suspicion && { ...suspicion, other: spanOf(item, suspicion.other) };
  if (store.kind === 'initializer') {
    const { entity, initializer } = store.declarator;
    return initializer && intent(lostStatus(surveyOf(definition, item), entity, initializer));
  }
  if (store.kind !== 'assignment' || !isStore(store.node)) return undefined;
  const survey = surveyOf(definition, item);
  return isIdiom(survey, store.node) ? 'idiom' : intent(suspicionOf(survey, store.node));
}

/** Its removal would undo an idiom or erase the sign of a bug. That includes a store without which another is no suspect. */
export function isWorthKeeping(store: Store): boolean {
  const { item, definition } = store;
  if (definition.kind !== 'function') return false;
  const survey = surveyOf(definition, item);
  const node = store.kind === 'initializer' ? store.declaration : store.node;
  // In `if (n = 3)`, `==` may have been meant.
  if (node.kind === 'assignment' && survey.isInCondition(node)) return true;
  if (followsDoubtfulTest(survey, node) || mayReachDevice(survey, node) || isTimed(survey, node)) return true;
  if (store.kind === 'assignment' && isStore(store.node) && fillsLostResult(survey, store.node)) return true;
  const parts =
    store.kind === 'initializer' ? [store.declarator.initializer] : [store.node, isStore(store.node) && sourceOf(store.node)];
  return intentOf(store) !== undefined || parts.some((part) => part && evidenceIn(survey).has(part));
}

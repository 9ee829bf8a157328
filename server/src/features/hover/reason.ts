import { done } from '../../base/work';
import type { Explanation } from '../explanations/explanation';
import type { Style } from '../memory-words';
import type { Section } from './section';

const MOST_STEPS = 6;

/** The way to the line that the verdict names, unless it is a single step. For a useless store, its finding has the steps. */
export function chainOf({ verdict, steps: [, ...steps], caveat }: Explanation, style: Style): string[] {
  if (verdict !== 'needed' || steps.length < 2) return [];
  const items = steps.map(({ message, location }) => `1. ${style.line(location)}: ${message}`);
  if (items.length > MOST_STEPS)
    items.splice(MOST_STEPS - 2, items.length - MOST_STEPS + 1, `1. ${items.length - MOST_STEPS + 1} more steps`);
  return ['**Why is this needed?**', items.join('\n'), ...(caveat ? [caveat] : [])];
}

/** A read has the assignments that reach it in this place. */
export const reason: Section = ({ occurrence, explanation, style }) =>
  done(occurrence.role === 'read' ? [] : chainOf(explanation, style));

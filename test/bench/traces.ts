// The cost of the exact tier alone, measured in this process with the default budget.

import { isExact } from '../../server/src/features/findings';
import { finish } from '../../server/src/base/work';
import { refined } from '../../server/src/workspace/session';
import { readSettings } from '../../server/src/workspace/settings';
import { analyse } from '../support/analyse';
import { medianTime } from './commands';

const SIZES = [...[4, 6, 8, 12, 16, 24].map((variables) => [variables, 1]), ...[10, 100].map((stages) => [4, stages])];

export async function* exactTierCosts() {
  const { settings } = readSettings({}, '/');
  yield ['shared variables', 'lines', 'steps', 'time', 'exact'];
  for (const [variables, stages] of SIZES) {
    const text = relay(variables, stages);
    const fast = await analyse('a.pfl', text, {}, { precision: 'fast' });
    const refine = () => finish(refined(fast, settings));
    const exact = refine();
    const counts = [variables, text.split('\n').length, exact.solution.refinement?.spent ?? 0];
    yield [
      ...counts.map((count) => count.toLocaleString('en')),
      `${medianTime(refine).toFixed(1)} ms`,
      isExact(exact) ? 'yes' : 'no',
    ];
  }
}

/** In each stage, two threads offer alternate links of the chain v0 → v1 → …, last link first. */
function relay(variables: number, stages: number): string {
  const range = (length: number) => Array.from({ length }, (_, index) => index);
  const links = range(variables - 1)
    .map((index) => `v${index + 1} := v${index};`)
    .reverse();
  const thread = (side: number) => links.filter((_, index) => index % 2 === side);
  const resets = range(variables).map((index) => `v${index} := ${index};`);
  const body = [...resets, '{', ...thread(0), '} || {', ...thread(1), '}', `write v${variables - 1};`];
  return [
    ...range(variables).map((index) => `var v${index};`),
    ...range(stages).flatMap((stage) => [`proc stage${stage}() {`, ...body, '}']),
    'proc main() {',
    ...range(stages).map((stage) => `stage${stage}();`),
    '}',
  ].join('\n');
}

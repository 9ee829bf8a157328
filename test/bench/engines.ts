// The two engines on the same programs, measured in this process: the live variables at every statement.

import { KillGen } from '../../server/src/analyses/kill-gen/framework';
import { liveVariables } from '../../server/src/analyses/kill-gen/live';
import { automataFactsOf } from '../../server/src/features/automata-facts';
import { factsOf } from '../../server/src/features/facts';
import { finish } from '../../server/src/base/work';
import { analyse } from '../support/analyse';
import { medianTime } from './commands';

const GLOBALS = 8;

export async function* engineCosts() {
  yield ['calls', 'statements', 'constraints', 'automata', 'ratio'];
  for (const isParallel of [false, true]) {
    for (const procedures of [20, 200, 1_000]) {
      const snapshot = await analyse('a.pfl', callTree(procedures, isParallel), {}, { precision: 'fast' });
      const [{ source }] = snapshot.translation.files;
      const constraints = medianTime(() => {
        const live = () => new KillGen(liveVariables, []).solve(snapshot.solution.flows);
        finish(factsOf({ ...snapshot, solution: { ...snapshot.solution, live } }, source.path, 'live'));
      });
      const automata = medianTime(() => finish(automataFactsOf(snapshot, source.path, 'live')));
      const statements = finish(factsOf(snapshot, source.path, 'live')).length.toLocaleString('en');
      const times = [constraints, automata].map((time) => `${time.toFixed(0)} ms`);
      yield [isParallel ? 'parallel' : 'sequential', statements, ...times, (automata / constraints).toFixed(1)];
    }
  }
}

/** Each procedure copies between globals, and calls two others. */
function callTree(count: number, isParallel: boolean): string {
  const global = (index: number) => `g${index % GLOBALS}`;
  const procedures = Array.from({ length: count }, (_, index) => {
    const calls = [2 * index + 1, 2 * index + 2].filter((callee) => callee < count).map((callee) => `p${callee}()`);
    const inner = calls.length > 0 ? `${calls.join(isParallel ? ' || ' : '; ')};` : '';
    return `proc p${index}() { ${global(index)} := ${global(index + 3)} + 1; ${inner} write ${global(index + 5)}; }`;
  });
  const globals = Array.from({ length: GLOBALS }, (_, index) => `var ${global(index)} := 0;`);
  return [...globals, ...procedures, 'proc main() { p0(); }'].join('\n');
}

// The cost of single analyses, measured in this process and without printing their facts.

import { KillGen } from '../../server/src/analyses/kill-gen/framework';
import { liveVariables } from '../../server/src/analyses/kill-gen/live';
import { ANALYSES } from '../../server/src/features/named-analyses';
import { finish } from '../../server/src/base/work';
import { analyse } from '../support/analyse';
import { DIALECTS, ordinaryProgram } from '../support/large-programs';
import { medianTime } from './commands';

const ON_DEMAND = ['reaching', 'available', 'very-busy', 'simple-constants'];
const SIZES = [
  [10_000, 0],
  [30_000, 0],
  [100_000, 0],
  [30_000, 10],
  [30_000, 100],
  [30_000, 1_000],
];

export async function* killGenCosts() {
  yield ['lines', 'threads', ...['live', ...ON_DEMAND].map((name) => `${name}, µs a line`)];
  for (const [lines, threads] of SIZES) {
    const spawns = Array.from({ length: threads }, (_, i) => `spawn p${i % 50}_${i % 25}(0);`).join('\n');
    const snapshot = await analyse('a.pfl', ordinaryProgram(DIALECTS.PFL, lines).replace('read x;', `read x;\n${spawns}`));
    const solvers = [
      () => new KillGen(liveVariables, []).solve(snapshot.solution.flows),
      ...ON_DEMAND.map((name) => () => ANALYSES[name](snapshot)),
    ];
    const costs = solvers.map((solve) => ((1000 * medianTime(() => finish(solve()))) / lines).toFixed(1));
    yield [lines.toLocaleString('en'), `${threads}`, ...costs];
  }
}

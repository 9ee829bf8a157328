/**
 * Visits the indices below `count`, and then again those that a visit schedules, until none is left.
 * Each pass goes upwards, so this is quickest where most dependences point to higher indices.
 */
export function iterate(count: number, visit: (index: number, schedule: (index: number) => void) => void): void {
  const pending = new Uint8Array(count).fill(1);
  const schedule = (index: number): void => void (pending[index] = 1);
  for (let index = 0; index >= 0 && index < count;) {
    pending[index] = 0;
    visit(index, schedule);
    if (pending[++index] === 1) continue;
    index = pending.indexOf(1, index);
    if (index < 0) index = pending.indexOf(1);
  }
}

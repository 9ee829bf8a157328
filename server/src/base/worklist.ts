/** Lists what is on a worklist, with the next to be visited first. It holds only until the solver goes on. */
export type Waiting = () => number[];

/**
 * Visits the indices below `count`, and then again those that a visit schedules, until none is left.
 * Each pass goes upwards, so this is quickest where most dependences point to higher indices.
 */
export function iterate(
  count: number,
  visit: (index: number, schedule: (index: number) => void) => void,
  afterVisit?: (index: number, waiting: Waiting) => void,
): void {
  const pending = new Uint8Array(count).fill(1);
  const schedule = (index: number): void => void (pending[index] = 1);
  for (let index = 0; index >= 0 && index < count;) {
    pending[index] = 0;
    visit(index, schedule);
    afterVisit?.(index, waitingAfter(index, pending));
    if (pending[++index] === 1) continue;
    index = pending.indexOf(1, index);
    if (index < 0) index = pending.indexOf(1);
  }
}

const waitingAfter =
  (index: number, pending: Uint8Array): Waiting =>
  () => {
    const all = flagged(pending);
    return [...all.filter((each) => each > index), ...all.filter((each) => each <= index)];
  };

export const flagged = (flags: Uint8Array): number[] => [...flags.keys()].filter((index) => flags[index] === 1);

export type PassDirection = 'ascending' | 'descending';

/** Most items settle within this many visits, and then they are never held back. */
const UNDELAYED_VISITS = 4;
/** Nor is one that costs less than this, as waiting would only make more sweeps. */
const COSTLY = 100;

/**
 * The order in which a solver visits its items: in sweeps that alternate in direction, over those that are pending.
 * A hub, such as a `main` with thousands of calls, hears of each step of a long chain. So after a few visits it waits
 * until the others have done as much work as it costs, or have nothing left to do.
 */
export class TwoWayWorklist {
  /** Set an item's flag to have it visited again. */
  readonly pending: Uint8Array;
  private readonly visits: Uint32Array;
  /** How much work has to be done in all before the item's next visit. */
  private readonly dueAt: Float64Array;
  private work = 0;

  constructor(
    count: number,
    private readonly first: PassDirection,
  ) {
    this.pending = new Uint8Array(count).fill(1);
    this.visits = new Uint32Array(count);
    this.dueAt = new Float64Array(count);
  }

  *[Symbol.iterator](): Generator<number, void, void> {
    const { pending, dueAt } = this;
    for (let ascending = this.first === 'ascending'; pending.includes(1); ascending = !ascending) {
      let nextDue = -1;
      let isIdle = true;
      let index = this.pendingAfter(ascending ? -1 : pending.length, ascending);
      for (; index >= 0; index = this.pendingAfter(index, ascending)) {
        if (dueAt[index] <= this.work) {
          pending[index] = 0;
          isIdle = false;
          yield index;
        } else if (nextDue < 0 || dueAt[index] < dueAt[nextDue]) nextDue = index;
      }
      if (isIdle) dueAt[nextDue] = 0;
    }
  }

  noteVisit(index: number, cost: number): void {
    this.work += cost;
    if (++this.visits[index] >= UNDELAYED_VISITS && cost >= COSTLY) this.dueAt[index] = this.work + cost;
  }

  private pendingAfter(index: number, ascending: boolean): number {
    if (ascending) return this.pending.indexOf(1, index + 1);
    return index > 0 ? this.pending.lastIndexOf(1, index - 1) : -1;
  }
}

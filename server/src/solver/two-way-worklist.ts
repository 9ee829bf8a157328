import { flagged, type Waiting } from '../base/worklist';

export type PassDirection = 'ascending' | 'descending';

/** Most items are stable within this many visits, so a visit is never delayed before then. */
const UNDELAYED_VISITS = 4;
/** An item with fewer reads and writes than this is never delayed, since that would only add passes. */
const COSTLY = 100;
/** A giant item has at least this size, and this share of the sizes of all items. */
const GIANT = { size: 200, share: 0.1 };

/**
 * A worklist that passes over its pending items alternately upwards and downwards, since facts flow both ways.
 * A costly item, such as a `main` with thousands of calls, would be evaluated again for each link of a long chain. So
 * after a few visits it is delayed until the other items have done as much work as it costs, or are all stable.
 * A giant item, such as an interpreter's loop, always waits until they are stable, so that one visit mostly does.
 */
export class TwoWayWorklist {
  /** Set an item's flag to have it visited again. */
  readonly pending: Uint8Array;
  private readonly visits: Uint32Array;
  /** For each item, the total work that has to be reached before its next visit. */
  private readonly dueAt: Float64Array;
  private readonly giantSize: number;
  private work = 0;
  private ascending: boolean;

  constructor(
    count: number,
    first: PassDirection,
    private readonly sizes: readonly number[] = [],
  ) {
    this.ascending = first === 'ascending';
    this.pending = new Uint8Array(count).fill(1);
    this.visits = new Uint32Array(count);
    this.dueAt = new Float64Array(count);
    this.giantSize = Math.max(GIANT.size, GIANT.share * sizes.reduce((sum, size) => sum + size, 0));
    for (let index = 0; index < sizes.length; index++) if (this.isGiant(index)) this.dueAt[index] = Infinity;
  }

  isGiant(index: number): boolean {
    return index < this.sizes.length && this.sizes[index] >= this.giantSize;
  }

  *[Symbol.iterator](): Generator<number, void, void> {
    const { pending, dueAt } = this;
    for (; pending.includes(1); this.ascending = !this.ascending) {
      const { ascending } = this;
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
    if (this.isGiant(index)) this.dueAt[index] = Infinity;
    else if (++this.visits[index] >= UNDELAYED_VISITS && cost >= COSTLY) this.dueAt[index] = this.work + cost;
  }

  /** The rest of this pass, and then the way back. A delayed item is listed as if it were not. */
  waitingAfter(index: number): Waiting {
    return () => {
      const all = this.ascending ? flagged(this.pending) : flagged(this.pending).reverse();
      const isAhead = (each: number): boolean => (this.ascending ? each > index : each < index);
      return [...all.filter(isAhead), ...all.filter((each) => !isAhead(each)).reverse()];
    };
  }

  private pendingAfter(index: number, ascending: boolean): number {
    if (ascending) return this.pending.indexOf(1, index + 1);
    return index > 0 ? this.pending.lastIndexOf(1, index - 1) : -1;
  }
}

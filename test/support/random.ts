import { createHash } from 'node:crypto';

/** Gives the same draws for a seed on every machine. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: string) {}

  below(limit: number): number {
    return createHash('sha256').update(`${this.seed} ${this.draws++}`).digest().readUInt32BE() % limit;
  }

  /** At most `count` of the elements, in their own order. */
  sample<Element>(elements: readonly Element[], count: number): Element[] {
    let wanted = count;
    return elements.filter((_, index) => this.below(elements.length - index) < wanted && wanted-- > 0);
  }
}

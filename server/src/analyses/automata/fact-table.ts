import { memoize } from '../../base/memo';
import type { Procedure } from '../../graph/flow-graph';
import { FIRST_GLOBAL, isGlobal } from '../../graph/variables';
import type { Fact } from './question';

/** Numbers what the facts of a question stand for. */
export class FactTable<Meaning> {
  private readonly global: Meaning[] = [];
  private readonly localTo = memoize((_procedure: Procedure): Meaning[] => []);

  /** Numbers a new fact, which is local to the procedure or, without one, global. */
  add(meaning: Meaning, procedure?: Procedure): Fact {
    return procedure ? this.localTo(procedure).push(meaning) - 1 : FIRST_GLOBAL + this.global.push(meaning) - 1;
  }

  meaningOf(fact: Fact, procedure: Procedure): Meaning {
    return isGlobal(fact) ? this.global[fact - FIRST_GLOBAL] : this.localTo(procedure)[fact];
  }

  readonly factsIn = memoize((procedure: Procedure): Fact[] => [
    ...this.localTo(procedure).keys(),
    ...this.global.map((_meaning, index) => FIRST_GLOBAL + index),
  ]);
}

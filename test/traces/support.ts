import { Antichain } from '../../server/src/analyses/traces/antichain';
import { Budget } from '../../server/src/solver/budget';

/** An empty antichain whose surroundings allow everything, as in the paper. */
export const antichain = () =>
  new Antichain({ fillsGap: () => true, writes: () => true, reads: () => true }, new Budget(Infinity));

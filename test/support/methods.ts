import { DEFAULT_METHOD, REACHABILITIES } from '../../server/src/analyses/strategies/method';
import { STRATEGIES } from '../../server/src/analyses/strategies/strategy';

/** The four strategies as they are. */
export const PLAIN_METHODS = STRATEGIES.map((strategy) => ({ ...DEFAULT_METHOD, strategy }));

/** Each strategy, with and without disjunctive completion, by both kinds of reachability. */
export const METHODS = PLAIN_METHODS.flatMap((method) =>
  [false, true].flatMap((disjunctive) => REACHABILITIES.map((reachability) => ({ ...method, disjunctive, reachability }))),
);

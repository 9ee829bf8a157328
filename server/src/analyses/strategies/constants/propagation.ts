// Constant propagation as a behaviour (Seidl and Fecht, section 4.1).

import { readsOf } from '../../../graph/edges';
import type { EdgeOf, Node } from '../../../graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, RESULT, type VariableId } from '../../../graph/variables';
import type { Budget } from '../../../solver/budget';
import type { Solution } from '../../analyser';
import type { Behaviour } from '../behaviour';
import { evaluate } from './arithmetic';
import type { FlowPoint, FlowPoints, RoutineEdge } from './points';
import { ThreadWrites } from './thread-writes';
import { keeping, NO_VALUES, type KnownValues, VALUES, withValue } from './values';

/** Copying and comparing a state takes longer the more it knows, and the budget has to see that. */
const VARIABLES_PER_STEP = 8;

export class Propagation implements Behaviour<KnownValues, RoutineEdge> {
  readonly keyOf = (values: KnownValues): string => VALUES.keyOf(values);
  readonly join = (first: KnownValues, second: KnownValues): KnownValues => VALUES.join(first, second);
  private readonly threadWrites: ThreadWrites;

  constructor(
    private readonly solution: Solution,
    private readonly points: FlowPoints,
    private readonly budget: Budget,
  ) {
    this.threadWrites = new ThreadWrites(solution);
  }

  transfer({ routine, edge }: RoutineEdge, values: KnownValues): KnownValues {
    this.charge(values);
    switch (edge.kind) {
      case 'skip':
      case 'use':
        return values;
      case 'assign':
        return this.assign(routine, edge, values);
      case 'call':
      case 'spawn':
      case 'join':
      case 'parallel':
        return keeping(values, (variable) => !this.threadWrites.isWrittenByThreads(routine, variable));
    }
  }

  callees(step: RoutineEdge): readonly FlowPoint[] {
    return this.points.startedBy(step);
  }

  entry({ routine, edge }: RoutineEdge, values: KnownValues, callee: FlowPoint): KnownValues {
    this.charge(values);
    if (edge.kind === 'parallel')
      return keeping(
        values,
        (variable) => !edge.privates?.includes(variable) && this.threadWrites.isInheritedBy(callee.routine, variable),
      );
    // A spawned thread knows no global, since its creator goes on to write them.
    let entered = edge.kind === 'call' ? keeping(values, isGlobal) : NO_VALUES;
    for (const [index, argument] of readsOf(edge).entries())
      entered = withValue(entered, FIRST_PARAMETER + index, this.read(routine, edge.from, argument, values));
    return entered;
  }

  exit(_point: FlowPoint, values: KnownValues): KnownValues {
    return keeping(values, (variable) => isGlobal(variable) || variable === RESULT);
  }

  combine({ edge }: RoutineEdge, returned: KnownValues, before: KnownValues): KnownValues | undefined {
    if (edge.kind !== 'call') return undefined;
    this.charge(returned);
    const locals = keeping(before, (variable) => !isGlobal(variable) && !edge.arguments.includes(variable));
    const after = new Map([...locals, ...keeping(returned, isGlobal)]);
    return edge.result === undefined ? after : withValue(after, edge.result, returned.get(RESULT));
  }

  /** A copy constant holds in every state, and also where other threads interfere. */
  private read(routine: number, node: Node, variable: VariableId, values: KnownValues): bigint | undefined {
    const copied = this.solution.constants[routine].at(node, variable);
    return typeof copied === 'bigint' ? copied : values.get(variable);
  }

  private assign(routine: number, { from, to, target, value, overwrites }: EdgeOf<'assign'>, values: KnownValues): KnownValues {
    const result = evaluate(value, (variable) => this.read(routine, from, variable, values));
    const isKnown = (overwrites || values.get(target) === result) && this.threadWrites.isStable(routine, to, target);
    return withValue(values, target, isKnown ? result : undefined);
  }

  private charge(values: KnownValues): void {
    this.budget.spend(Math.floor(values.size / VARIABLES_PER_STEP));
  }
}

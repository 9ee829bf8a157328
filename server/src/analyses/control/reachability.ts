import { sameData } from '../../base/same-data';
import type { Program } from '../../graph/flow-graph';
import { ConstraintSystem } from '../../solver/constraint-system';
import { postorder } from '../../solver/search';
import type { Work } from '../../base/work';
import { type Flow, flowConstraints } from './flow';
import { type Routine, routinesOf } from './routine';

/** One entry for each reachable routine, at the position that `Reachable.indexOf` gives. */
export type PerRoutine<T> = readonly T[];

/** The routines that some run starts. */
export interface Reachable {
  /** Callees come before their callers, except in recursion. */
  readonly flows: PerRoutine<Flow>;
  /** Each routine's position in `flows`, by its key. */
  readonly indexOf: ReadonlyMap<string, number>;
}

export class Reachability {
  private readonly system = new ConstraintSystem(flowConstraints);
  /** By series. */
  private readonly last: (Reachable & { readonly all: readonly Flow[]; readonly start: string })[] = [];

  *solve({ procedures, start }: Program, series = 0): Work<Reachable> {
    const routines: Routine[] = [];
    for (const procedure of procedures) for (const routine of routinesOf(procedure)) routines.push(routine);
    const all = yield* this.system.solve(routines, series);
    const reachable = this.withSameCalls(all, start, series) ?? search(all, start);
    this.last[series] = { ...reachable, all, start };
    return reachable;
  }

  /** Reuses the last order of the routines if the call graph is unchanged, as it is after most edits. */
  private withSameCalls(all: readonly Flow[], start: string, series: number): Reachable | undefined {
    const last = this.last.at(series);
    if (last?.all.length !== all.length || last.start !== start) return undefined;
    const flows = [...last.flows];
    for (let i = 0; i < all.length; i++) {
      const [flow, old] = [all[i], last.all[i]];
      if (flow === old) continue;
      if (flow.routine.key !== old.routine.key || !sameData(flow.callees, old.callees)) return undefined;
      const index = last.indexOf.get(flow.routine.key);
      if (index !== undefined) flows[index] = flow;
    }
    return { flows, indexOf: last.indexOf };
  }
}

function search(all: readonly Flow[], start: string): Reachable {
  const byKey = new Map(all.map((flow) => [flow.routine.key, flow]));
  const flowOf = (key: string): Flow => {
    const flow = byKey.get(key);
    if (!flow) throw new Error(`the flow graph names a procedure that it lacks: ${key}`);
    return flow;
  };
  const flows = postorder(flowOf(start), (flow) => flow.callees.map(flowOf));
  return { flows, indexOf: new Map(flows.map((flow, index) => [flow.routine.key, index])) };
}

// Faint assignments can go together, but not always one at a time: a read that stays would see whatever took the
// place of the value. So a fix removes a closed set: a site, and every site that its value reaches.

import type { Edge, Procedure, Safety } from '../graph/flow-graph';
import { isGlobal, type VariableId } from '../graph/variables';
import { has } from '../solver/bit-set';
import { groupBy, memoize, obtain } from '../solver/collections';
import type { Work } from '../solver/work';
import type { Solution } from './analyser';
import { isShared } from './control/routine';
import { apparentlyRead } from './dependence/apparent-reads';
import { type Needs, siteOf, storesBySite } from './dependence/needs';
import { isFollowed } from './dependence/scope';
import type { Transfer, Value, ValueGraph } from './dependence/value-graph';
import { isDead, type SiteStores } from './verdicts';

export interface ProcedureSite {
  readonly procedure: Procedure;
  readonly site: number;
}

/** The safest fix that removes a useless site, if there is any. */
export function* removalSafety(solution: Solution, { routine, stores }: SiteStores): Work<Safety | undefined> {
  const removal = solution.flows[routine].routine.procedure.sites[siteOf(stores[0]) as number].removal();
  if (removal === 'impossible') return undefined;
  const read = stores.filter((store) => !isDead(solution, routine, store));
  if (read.length === 0) return stores.some((store) => apparentlyRead(solution.graphs[routine]).has(store)) ? 'unsafe' : removal;
  for (const safety of ['safe', 'unsafe'] as const) {
    const retained = (yield* solution.retained(safety))[routine];
    if (!stores.some(retained.isNeeded)) return safety;
  }
  return undefined;
}

/** The sites that have to go with the given ones, which `removalSafety` allows at this safety. */
export function* closedSet(solution: Solution, roots: readonly SiteStores[], safety: Safety): Work<ProcedureSite[]> {
  const allDead = roots.every(({ routine, stores }) => stores.every((store) => isDead(solution, routine, store)));
  const closure = new Closure(solution, allDead ? [] : yield* solution.retained(safety));
  for (const { routine, stores } of roots) closure.remove(routine, stores[0]);
  return closure.complete();
}

/**
 * Follows values forward to their readers. It may find more readers than any run has, but none is retained, so all
 * can go. A retained reader that it meets is no true reader, or the value would be retained too.
 */
class Closure {
  private readonly sites: ProcedureSite[] = [];
  private readonly removed = new Set<Value>();
  /** For each value that was followed, whether it was followed back to the routine's callers too. */
  private readonly followed = new Map<Value, boolean>();
  private readonly exposed = new Set<string>();
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly solution: Solution,
    private readonly retained: readonly Needs[],
  ) {}

  remove(routine: number, store: Value): void {
    if (this.removed.has(store)) return;
    const { solution } = this;
    const graph = solution.graphs[routine];
    const site = siteOf(store);
    if (site !== undefined) this.sites.push({ procedure: graph.flow.routine.procedure, site });
    for (const part of site === undefined ? [store] : (storesBySite(graph).get(site) ?? [])) {
      this.removed.add(part);
      if (part.kind === 'assigned' && isDead(solution, routine, part)) continue;
      this.follow(routine, part, true);
      if (
        !isFollowed(solution.scope, part.variable) ||
        has(solution.live[routine].interferenceAt((part.edge as Edge).from), part.variable)
      ) {
        this.pending.push(() => this.followIntoThreads(graph.flow.routine.procedure, part.variable));
      }
    }
  }

  complete(): ProcedureSite[] {
    for (const step of this.pending) step();
    return this.sites;
  }

  private follow(routine: number, value: Value, toCallers: boolean): void {
    const before = this.followed.get(value);
    if (before === true || before === toCallers) return;
    this.followed.set(value, toCallers);
    this.pending.push(() => this.visitUsers(routine, value, toCallers));
  }

  private visitUsers(routine: number, value: Value, toCallers: boolean): void {
    const { graphs, indexOf } = this.solution;
    const graph = graphs[routine];
    for (const user of graph.users[value.id] ?? []) {
      if (user.kind === 'assigned') this.removeReader(routine, user);
      else if (graph.inputsOf(user, 'kept').includes(value)) this.follow(routine, user, toCallers);
    }
    for (const { transfer, variable } of passingsOf(graph).get(value) ?? []) {
      const callee = indexOf.get(transfer.callee) as number;
      this.follow(callee, graphs[callee].entries.get(variable) as Value, false);
    }
    if (!toCallers || graph.exits.get(value.variable) !== value) return;
    for (const caller of callersIn(this.solution).get(graph.flow.routine.key) ?? []) {
      const output = caller.transfer.outputs.get(value.variable);
      if (output) this.follow(caller.routine, output, true);
    }
  }

  private followIntoThreads(procedure: Procedure, variable: VariableId): void {
    const key = sharedKey(procedure, variable);
    if (this.exposed.has(key)) return;
    this.exposed.add(key);
    for (const { routine, store } of disturbedReadersIn(this.solution).get(key) ?? []) this.removeReader(routine, store);
  }

  private removeReader(routine: number, store: Value): void {
    if (!this.retained[routine].isNeeded(store)) this.remove(routine, store);
  }
}

const sharedKey = (procedure: Procedure, variable: VariableId): string =>
  isGlobal(variable) ? `${variable}` : `${variable} ${procedure.symbol}`;

const passingsOf = memoize((graph: ValueGraph) => {
  const passings = new Map<Value, { transfer: Transfer; variable: VariableId }[]>();
  for (const transfer of graph.transfers) {
    for (const [variable, input] of transfer.inputs) obtain(passings, input, () => []).push({ transfer, variable });
  }
  return passings;
});

const callersIn = memoize(({ graphs }: Solution) =>
  groupBy(
    graphs.flatMap((graph, routine) => graph.transfers.map((transfer) => ({ routine, transfer }))),
    ({ transfer }) => transfer.callee,
  ),
);

/** For each shared variable, the stores that read it where another thread may write it. */
const disturbedReadersIn = memoize(({ graphs, constants, scope }: Solution) => {
  const readers = new Map<string, { routine: number; store: Value }[]>();
  graphs.forEach(({ flow, stores }, routine) => {
    for (const store of stores) {
      const edge = store.edge as Edge;
      for (const variable of edge.kind === 'assign' ? edge.reads : [store.variable]) {
        if (!isShared(flow.routine, variable)) continue;
        const isDisturbed = constants[routine].isDisturbed(edge.from, variable) || !isFollowed(scope, variable);
        if (isDisturbed) obtain(readers, sharedKey(flow.routine.procedure, variable), () => []).push({ routine, store });
      }
    }
  });
  return readers;
});

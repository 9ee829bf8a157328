import { memoize } from '../../base/memo';
import { isGlobal, type VariableId } from '../../graph/variables';
import { type Budget, OverBudget } from '../../solver/budget';
import { groupBy, obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import type { Solution } from '../analyser';
import type { Flow } from '../control/flow';
import { isShared, routinesOf } from '../control/routine';
import type { Surroundings } from './antichain';
import type { Move } from './operators';
import type { Actions, Cell, CellMove, Moves } from './question';

/** A trace holds a cell's number in one character. */
const MOST_CELLS = 2 ** 16;

/** Cells that values move between, numbered, with the routines that move them and what runs beside each. */
export class Group {
  /** Those that use the cells, and their callers, callees first. */
  readonly routines: readonly number[];
  private readonly numbers: ReadonlyMap<Cell, number>;
  private readonly users: ReadonlySet<number>;
  private readonly besideByRoutine = new Map<number, readonly number[]>();
  private readonly surroundings = new Map<string, Surroundings>();

  constructor(
    private readonly moves: Moves,
    private readonly cells: readonly Cell[],
    private readonly budget: Budget,
  ) {
    if (cells.length > MOST_CELLS) throw new OverBudget();
    this.numbers = new Map(cells.map((cell, number) => [cell, number]));
    this.users = reach(moves.routinesUsing(cells), (routine) => this.callersOf(routine));
    this.routines = [...this.users].sort((a, b) => a - b);
    budget.spend(this.routines.length);
  }

  flowOf(routine: number): Flow {
    return this.moves.solution.flows[routine];
  }

  indexOf(key: string): number {
    return this.moves.solution.indexOf.get(key) as number;
  }

  actionsOf(routine: number): Actions | undefined {
    return this.moves.actions.get(routine);
  }

  callersOf(routine: number): number[] {
    return (callsIn(this.moves.solution).get(this.flowOf(routine).routine.key) ?? []).map(({ caller }) => caller);
  }

  /** Undefined where its target is none of the cells. */
  numbered({ target, sources, overwrites }: CellMove): Move | undefined {
    const number = this.numbers.get(target);
    return number === undefined
      ? undefined
      : { target: number, sources: sources.flatMap((cell) => this.numbers.get(cell) ?? []), overwrites };
  }

  numberOfLocal(routine: number, local: VariableId | undefined): number | undefined {
    return local === undefined ? undefined : this.numbers.get(this.moves.cellOf(this.flowOf(routine).routine.procedure, local));
  }

  localIn(cell: number): VariableId | undefined {
    const { variable } = this.cells[cell];
    return variable === undefined || isGlobal(variable) ? undefined : variable;
  }

  isFresh(cell: number): boolean {
    return this.cells[cell].variable === undefined;
  }

  isDisturbed(routine: number): boolean {
    return this.beside(routine).length > 0;
  }

  /** What can run beside a routine. With `branches`, what can run beside the other branches of one of its parallel edges. */
  surroundingsOf(routine: number, branches?: readonly number[]): Surroundings {
    return obtain(this.surroundings, `${routine} ${branches}`, () => {
      const { procedure } = this.flowOf(routine).routine;
      const seer = branches ? routinesOf(procedure)[1] : this.flowOf(routine).routine;
      const isOpen = (cell: number): boolean => {
        const { variable, procedure: owner = procedure } = this.cells[cell];
        return variable !== undefined && owner === procedure && isShared(seer, variable);
      };
      return this.surroundingsFrom([...this.beside(routine), ...(branches ?? [])], isOpen);
    });
  }

  /** The branches that can run beside a routine: the siblings of those that it lies in or is called from. */
  private beside(routine: number): readonly number[] {
    return obtain(this.besideByRoutine, routine, () => {
      const above = reach([routine], (inner) => this.callersOf(inner));
      this.budget.spend(above.size);
      return [...above].flatMap((inner) => this.siblingsOf(inner));
    });
  }

  private siblingsOf(routine: number): number[] {
    const { procedure, isBranch, key } = this.flowOf(routine).routine;
    if (!isBranch) return [];
    const own = routinesOf(procedure).findIndex((each) => each.key === key);
    const edge = this.flowOf(this.callersOf(routine)[0]).invocations.find(
      (each) => each.kind === 'parallel' && each.branches.includes(own),
    );
    const siblings = edge?.kind === 'parallel' ? edge.branches.filter((branch) => edge.replicated || branch !== own) : [];
    return siblings.map((branch) => this.indexOf(routinesOf(procedure)[branch].key));
  }

  /** It asks only where the routines' moves lead, in any order. */
  private surroundingsFrom(branches: readonly number[], isOpen: (cell: number) => boolean): Surroundings {
    const calleesOf = (routine: number): number[] => this.flowOf(routine).callees.map((key) => this.indexOf(key));
    const running = reach(
      branches.filter((branch) => this.users.has(branch)),
      (routine) => calleesOf(routine).filter((callee) => this.users.has(callee)),
    );
    const next = new Map<number, number[]>();
    for (const move of [...running].flatMap((routine) => this.moves.movesIn(routine))) {
      const { target, sources = [] } = this.numbered(move) ?? {};
      this.budget.spend(1);
      for (const source of sources) obtain(next, source, () => []).push(target as number);
    }
    const written = new Set([...next.values()].flat());
    const reached = new Map<number, Set<number>>();
    const onwards = (from: number): Set<number> => reach(next.get(from) ?? [], (cell) => next.get(cell) ?? []);
    return {
      fills: (from, to) => isOpen(from) && isOpen(to) && obtain(reached, from, onwards).has(to),
      writes: (cell) => written.has(cell) && isOpen(cell),
      reads: (cell) => next.has(cell) && isOpen(cell),
    };
  }
}

const callsIn = memoize(({ flows }: Solution) =>
  groupBy(
    flows.flatMap(({ callees }, caller) => callees.map((callee) => ({ caller, callee }))),
    ({ callee }) => callee,
  ),
);

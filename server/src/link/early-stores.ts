// A local whose address escapes is still tracked until that address is taken. Its early stores go to cells of their own,
// which each mention of the local reads. Nothing is computed from those cells, so no constant comes from them.

import type { BodyBuilder } from '../graph/builder';
import { UNKNOWN } from '../graph/expression';
import type { Assign, Instruction, Occurrence, Place, Terminator, Value, VariableIndex } from '../ir/ir';
import { operandsOf, rootOf, valuesOf } from '../ir/values';
import { cellsAt, isAggregate, PADDING } from '../memory/cells';
import { storesBeforeAddress } from '../memory/unaddressed';
import { type Access, contentOf, type GraphVariables, type TrackedCell, unknown } from './graph-variables';
import type { LinkRequest } from './linked';

export class EarlyStores {
  private readonly stores: ReadonlySet<Assign>;
  private readonly cells = new Map<VariableIndex | undefined, readonly TrackedCell[]>();

  constructor(
    private readonly request: LinkRequest,
    private readonly variables: GraphVariables,
  ) {
    const { definition, memory } = request;
    const locals = memory.plainAddressed.filter((local) => variables.pins[local]);
    this.stores = locals.length > 0 ? storesBeforeAddress(definition.bodies[0], locals) : new Set();
    for (const local of new Set([...this.stores].flatMap(({ place }) => rootOf(place) ?? []))) {
      const { entity } = definition.variables[local];
      const cells = new Set([...memory.variables[local].cells, ...(entity?.type.kind === 'struct' ? [PADDING] : [])]);
      this.cells.set(
        local,
        [...cells].map((cell) => ({ ...cell, id: variables.newLocal(entity?.name + cell.path) })),
      );
    }
  }

  /** Undefined unless it is an early store. */
  accessOf(store: Assign): Pick<Access, 'cells' | 'isComplete'> | undefined {
    return this.cells.size > 0 && this.stores.has(store) ? { cells: this.cellsAt(store.place), isComplete: true } : undefined;
  }

  /** Undefined unless it is the target of an early store. */
  cellsOfTarget({ point: { body, block, index }, place, role }: Occurrence): readonly TrackedCell[] | undefined {
    if (this.stores.size === 0 || role === 'read') return undefined;
    const before = this.request.definition.bodies[body][block].instructions[index - 1];
    const isTarget = before?.kind === 'assign' && this.stores.has(before) && rootOf(before.place) === rootOf(place);
    return isTarget ? this.cellsAt(place) : undefined;
  }

  /** It comes before the action. */
  linkReads(builder: BodyBuilder, action: Instruction | Terminator): void {
    if (this.cells.size === 0 || !('span' in action)) return;
    const read: TrackedCell[] = [];
    this.collectReads(valuesOf(action), read);
    if (read.length === 0) return;
    const contents = read.map(({ id }) => contentOf(id));
    builder.use(contents, 'assumed', action.span);
  }

  /** A later store overwrites an early one too. True where the store is judged, and so needs no other edge. */
  linkStore(builder: BodyBuilder, store: Assign, site: number | undefined): boolean {
    if (this.cells.size === 0) return false;
    const cells = this.cellsAt(store.place);
    if (cells.length === 0) return false;
    const overwrites = store.overwrites && (store.initializes || !cells.some(isAggregate));
    const value = site === undefined ? UNKNOWN : unknown(valuesOf(store).map(this.variables.expressionOf));
    for (const { id } of cells) builder.assign(id, value, store.span, { site, overwrites });
    return site !== undefined;
  }

  /** The address of a part leads to the rest. */
  private collectReads(values: readonly Value[], read: TrackedCell[]): void {
    for (const value of values) {
      const cells = value.kind === 'load' || value.kind === 'address' ? this.cells.get(rootOf(value.place)) : undefined;
      if (cells) read.push(...(value.kind === 'load' ? cellsAt(value.place, cells) : cells));
      this.collectReads(operandsOf(value), read);
    }
  }

  private cellsAt(place: Place): readonly TrackedCell[] {
    const cells = this.cells.get(rootOf(place));
    return cells ? cellsAt(place, cells) : [];
  }
}

// The stores to a local that no run makes after taking its address. No pointer leads to the local then, wherever it escapes later.

import type { Assign, Body, Instruction, Value, VariableIndex } from '../ir/ir';
import { operandsOf, rootOf, successorsOf, valuesOf } from '../ir/values';

/** A set of locals is one number, which keeps the analysis linear. The stores to any further ones are left out. */
const MAX_LOCALS = 30;

export function storesBeforeAddress(blocks: Body, locals: readonly VariableIndex[]): Set<Assign> {
  const bits = new Map<VariableIndex | undefined, number>(locals.slice(0, MAX_LOCALS).map((local, index) => [local, 1 << index]));
  const addressedIn = (values: readonly Value[]): number =>
    values.reduce(
      (all, value) =>
        all | addressedIn(operandsOf(value)) | (value.kind === 'address' ? (bits.get(rootOf(value.place)) ?? 0) : 0),
      0,
    );
  const storedBy = (instruction: Instruction): number =>
    instruction.kind === 'assign' ? (bits.get(rootOf(instruction.place)) ?? 0) : 0;

  const stores = new Set<Assign>();
  const atStart: (number | undefined)[] = [0];
  // The set is its own worklist. A block comes again whenever more is addressed at its start, and takes its stores back.
  const pending = new Set([0]);
  for (const block of pending) {
    pending.delete(block);
    const { instructions, terminator } = blocks[block];
    let addressed = atStart[block] ?? 0;
    for (const instruction of instructions) {
      addressed |= addressedIn(valuesOf(instruction));
      const local = storedBy(instruction);
      if (local === 0 || instruction.kind !== 'assign') continue;
      // A new life starts, to which no old pointer leads.
      if (instruction.value.kind === 'unset') addressed &= ~local;
      else if (addressed & local) stores.delete(instruction);
      else stores.add(instruction);
    }
    addressed |= addressedIn(valuesOf(terminator));
    for (const next of successorsOf(terminator)) {
      const joined = (atStart[next] ?? 0) | addressed;
      if (joined !== atStart[next]) pending.add(next);
      atStart[next] = joined;
    }
  }
  return stores;
}

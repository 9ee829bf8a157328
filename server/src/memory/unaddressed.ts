// The stores to a local that no run makes after taking its address. No pointer leads to the local then, wherever it escapes later.

import type { Assign, Block, Body, Instruction, Value, VariableIndex } from '../ir/ir';
import { operandsOf, rootOf, successorsOf, valuesOf } from '../ir/values';
import { iterate } from '../base/worklist';

/** A set of locals is one number, which keeps the analysis linear. The stores to any further ones are left out. */
const MAX_LOCALS = 30;

/** What a block does with the locals: its stores to them in order, and the addresses that it takes after the last. */
interface Steps {
  readonly stores: readonly { readonly store: Assign; readonly local: number; readonly addressedBefore: number }[];
  readonly addressedAfter: number;
}

export function storesBeforeAddress(blocks: Body, locals: readonly VariableIndex[]): Set<Assign> {
  const bits = new Map<VariableIndex | undefined, number>(locals.slice(0, MAX_LOCALS).map((local, index) => [local, 1 << index]));
  const stores = new Set<Assign>();
  const isStore = (each: Instruction): boolean =>
    each.kind === 'assign' && each.value.kind !== 'unset' && bits.has(rootOf(each.place));
  if (!blocks.some(({ instructions }) => instructions.some(isStore))) return stores;

  const steps = blocks.map((block) => stepsOf(block, bits));
  const atStart = new Array<number | undefined>(blocks.length);
  atStart[0] = 0;
  // A block comes again whenever more is addressed at its start, and takes its stores back.
  iterate(blocks.length, (block, schedule) => {
    let addressed = atStart[block];
    if (addressed === undefined) return;
    for (const { store, local, addressedBefore } of steps[block].stores) {
      addressed |= addressedBefore;
      // A new life starts, to which no old pointer leads.
      if (store.value.kind === 'unset') addressed &= ~local;
      else if (addressed & local) stores.delete(store);
      else stores.add(store);
    }
    addressed |= steps[block].addressedAfter;
    for (const next of successorsOf(blocks[block].terminator)) {
      const joined = (atStart[next] ?? 0) | addressed;
      if (joined !== atStart[next]) schedule(next);
      atStart[next] = joined;
    }
  });
  return stores;
}

function stepsOf({ instructions, terminator }: Block, bits: ReadonlyMap<VariableIndex | undefined, number>): Steps {
  const stores: Steps['stores'][number][] = [];
  let addressed = 0;
  for (const each of instructions) {
    addressed |= addressedIn(valuesOf(each), bits);
    const local = each.kind === 'assign' && bits.get(rootOf(each.place));
    if (!local) continue;
    stores.push({ store: each, local, addressedBefore: addressed });
    addressed = 0;
  }
  return { stores, addressedAfter: addressed | addressedIn(valuesOf(terminator), bits) };
}

function addressedIn(values: readonly Value[], bits: ReadonlyMap<VariableIndex | undefined, number>): number {
  let addressed = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value.kind === 'address') addressed |= bits.get(rootOf(value.place)) ?? 0;
    addressed |= addressedIn(operandsOf(value), bits);
  }
  return addressed;
}

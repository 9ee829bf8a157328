// A join ends a thread's interference only where its handle surely names that one thread.

import type { BlockIndex, Body, Instruction, VariableIndex } from '../ir/ir';
import { successorsOf } from '../ir/values';

/** Whether no parallel branch uses the handle, and every path from one spawn with it to the next passes a join. */
export function isJoinedBetweenSpawns([blocks, ...branches]: readonly Body[], handle: VariableIndex): boolean {
  const hasHandle = (instruction: Instruction): boolean => 'handle' in instruction && instruction.handle === handle;
  if (branches.flat().some(({ instructions }) => instructions.some(hasHandle))) return false;

  const uses = blocks.map(({ instructions }) => instructions.filter(hasHandle).map(({ kind }) => kind));
  if (uses.some((kinds) => kinds.some((kind, index) => kind === 'spawn' && kinds[index + 1] === 'spawn'))) return false;
  // The blocks that a path from a spawn enters before any join. The set is its own worklist.
  const enteredWhileRunning = new Set<BlockIndex>(
    blocks.flatMap(({ terminator }, block) => (uses[block].at(-1) === 'spawn' ? successorsOf(terminator) : [])),
  );
  for (const block of enteredWhileRunning) {
    if (uses[block][0] === 'spawn') return false;
    if (uses[block].length === 0) for (const next of successorsOf(blocks[block].terminator)) enteredWhileRunning.add(next);
  }
  return true;
}

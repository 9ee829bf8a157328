// A join ends a thread's interference only where its handle surely names that one thread.

import type { BlockIndex, Body, Instruction, VariableIndex } from '../ir/ir';
import { successorsOf } from '../ir/values';

/** The handle is used in the definition's own body alone, and no spawn can follow another without a join between them. */
export function isUsedInTurn([blocks, ...branches]: readonly Body[], handle: VariableIndex): boolean {
  const hasHandle = (instruction: Instruction): boolean => 'handle' in instruction && instruction.handle === handle;
  if (branches.flat().some(({ instructions }) => instructions.some(hasHandle))) return false;

  const uses = blocks.map(({ instructions }) => instructions.filter(hasHandle).map(({ kind }) => kind));
  if (uses.some((kinds) => kinds.some((kind, index) => kind === 'spawn' && kinds[index + 1] === 'spawn'))) return false;
  const enteredWhileRunning = new Set<BlockIndex>(
    blocks.flatMap(({ terminator }, block) => (uses[block].at(-1) === 'spawn' ? successorsOf(terminator) : [])),
  );
  for (const block of enteredWhileRunning) {
    if (uses[block][0] === 'spawn') return false;
    if (uses[block].length === 0) for (const next of successorsOf(blocks[block].terminator)) enteredWhileRunning.add(next);
  }
  return true;
}

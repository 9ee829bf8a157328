// A definition as it is if every doubt about it is unfounded.

import type { Entity } from './entity';
import type { Block, Body, Definition, Instruction, Place, Terminator, Value, Variable } from './ir';
import type { CType } from './types';
import { rootOf, successorsOf } from './values';

/**
 * The same object where it has no doubts. Otherwise its variables and sites keep their indices, and it lists no statements
 * and no occurrences, since only its stores are judged.
 */
export function assuming(definition: Definition): Definition {
  const hasDoubts = definition.bodies.some((blocks) => blocks.some(isDoubted));
  const hasAssumedTypes = definition.variables.some(hasAssumedType);
  if (!hasDoubts && !hasAssumedTypes) return definition;
  let { bodies, variables } = definition;
  if (hasDoubts) bodies = bodies.map(withoutDoubts);
  if (hasAssumedTypes) {
    bodies = new WholeAccesses(variables).inBodies(bodies);
    variables = variables.map((variable) =>
      variable.entity ? { ...variable, entity: assumingEntity(variable.entity) } : variable,
    );
  }
  return { ...definition, variables, bodies, statements: [], occurrences: [] };
}

/** The name of a variable's type, where that is undeclared and is assumed to be plain data. */
export function assumedTypeOf({ kind, type }: Entity): string | undefined {
  if (type.kind !== 'unknown' || !type.isVolatileByDefault || type.atomic || type.varies) return undefined;
  return (kind === 'variable' || kind === 'parameter') && !/atomic|volatile/i.test(type.spelling ?? '')
    ? type.spelling
    : undefined;
}

/** A variable of an assumed type is one cell. */
export const assumingEntity = (entity: Entity): Entity => (assumedTypeOf(entity) ? { ...entity, type: ONE_CELL } : entity);

export const isDoubted = (block: Block): block is Block & { readonly doubt: string } => block.doubt !== undefined;

/** A scalar about whose values nothing is known. */
const ONE_CELL: CType = { kind: 'integer' };
const DEAD_END: Block = { instructions: [], terminator: { kind: 'goto', targets: [] } };

const hasAssumedType = ({ entity }: Variable): boolean => entity !== undefined && assumedTypeOf(entity) !== undefined;

/** Code that only a doubted jump leads to, such as the label of a `CHECK(…)` macro, shows that some doubt is well founded. */
function withoutDoubts(blocks: Body): Body {
  const emptied = blocks.map((block) => (isDoubted(block) ? DEAD_END : block));
  const stillReached = reachedIn(emptied);
  const losesCode = [...reachedIn(blocks)].some((block) => !stillReached.has(block) && emptied[block].instructions.length > 0);
  return losesCode ? blocks : emptied;
}

function reachedIn(blocks: Body): Set<number> {
  const reached = new Set([0]);
  for (const block of reached) for (const next of successorsOf(blocks[block].terminator)) reached.add(next);
  return reached;
}

/** Turns each access to a part of a variable of an assumed type into one to all of it. */
class WholeAccesses {
  private readonly isAssumed: readonly boolean[];

  constructor(variables: readonly Variable[]) {
    this.isAssumed = variables.map(hasAssumedType);
  }

  inBodies(bodies: readonly Body[]): Body[] {
    return bodies.map((blocks) =>
      blocks.map((block) => ({
        ...block,
        instructions: block.instructions.map(this.instruction),
        terminator: this.terminator(block.terminator),
      })),
    );
  }

  private readonly instruction = (instruction: Instruction): Instruction => {
    switch (instruction.kind) {
      case 'assign': {
        const place = this.place(instruction.place);
        const overwrites = instruction.overwrites && place.kind === instruction.place.kind;
        return { ...instruction, place, value: this.value(instruction.value), overwrites };
      }
      case 'use':
        return { ...instruction, values: instruction.values.map(this.value) };
      case 'call': {
        const { callee } = instruction;
        return {
          ...instruction,
          callee: callee.kind === 'pointer' ? { ...callee, value: this.value(callee.value) } : callee,
          arguments: instruction.arguments.map(this.value),
        };
      }
      case 'opaque':
        return { ...instruction, reads: instruction.reads.map(this.place), writes: instruction.writes.map(this.place) };
      case 'spawn':
      case 'join':
      case 'parallel':
        return instruction;
    }
  };

  private terminator(terminator: Terminator): Terminator {
    return 'value' in terminator ? { ...terminator, value: this.value(terminator.value) } : terminator;
  }

  private readonly place = (place: Place): Place => {
    switch (place.kind) {
      case 'variable':
        return this.isAssumed[place.variable] ? { ...place, type: ONE_CELL } : place;
      case 'deref':
        return { ...place, pointer: this.value(place.pointer) };
      case 'member': {
        const [root, of] = [rootOf(place), this.place(place.of)];
        return root !== undefined && this.isAssumed[root] ? of : { ...place, of };
      }
      case 'index':
        return { ...place, of: this.place(place.of), index: this.value(place.index) };
    }
  };

  private readonly value = (value: Value): Value => {
    switch (value.kind) {
      case 'literal':
      case 'symbol':
      case 'unset':
        return value;
      case 'load':
      case 'address':
        return { ...value, place: this.place(value.place) };
      case 'convert':
        return { ...value, operands: [this.value(value.operands[0])] };
      case 'offset':
        return { ...value, operands: [this.value(value.operands[0]), this.value(value.operands[1])] };
      case 'operation':
      case 'unknown':
        return value.operands.length === 0 ? value : { ...value, operands: value.operands.map(this.value) };
      case 'aggregate':
        return { ...value, members: new Map([...value.members].map(([name, member]) => [name, this.value(member)])) };
    }
  };
}

import type { Span } from '../graph/flow-graph';
import type { BlockIndex, Body, Instruction, Point, Terminator, Value } from './ir';

/** Builds one body from front to back. After a terminator, what follows is unreachable until a block is entered. */
export class BlockBuilder {
  private readonly blocks: { instructions: Instruction[]; terminator: Terminator; doubt?: string; caseLabel?: Span }[] = [];
  private current: BlockIndex | undefined = this.newBlock();
  private exitBlock: BlockIndex | undefined = undefined;
  private doubt: string | undefined = undefined;

  /** `index` is the body's place in `Definition.bodies`. */
  constructor(readonly index: number) {}

  /** Where the next instruction goes. */
  get point(): Point {
    const block = this.current ?? this.enter();
    return { body: this.index, block, index: this.blocks[block].instructions.length };
  }

  /** The block that ends the body. */
  get exit(): BlockIndex {
    return (this.exitBlock ??= this.blocks.push({ instructions: [], terminator: { kind: 'exit' } }) - 1);
  }

  newBlock(): BlockIndex {
    return this.blocks.push({ instructions: [], terminator: DEAD_END }) - 1;
  }

  emit(instruction: Instruction): void {
    this.blocks[this.current ?? this.enter()].instructions.push(instruction);
  }

  /** Goes on in a block that has no code yet. The present one, unless it has ended, falls through to it. */
  enter(block: BlockIndex = this.newBlock()): BlockIndex {
    this.goto(block);
    // Not in `newBlock`: a jump may be the first to ask for the block of a label, which lies outside the doubt.
    if (this.doubt !== undefined) this.blocks[block].doubt = this.doubt;
    return (this.current = block);
  }

  enterCase(label: Span): BlockIndex {
    const block = this.enter();
    this.blocks[block].caseLabel = label;
    return block;
  }

  /** Leaves for any one of the targets, or for nowhere. */
  goto(...targets: BlockIndex[]): void {
    if (this.current !== undefined) this.terminate({ kind: 'goto', targets });
  }

  /** Leaves for one of the targets, or goes on. */
  mayGoto(...targets: (BlockIndex | undefined)[]): void {
    const next = this.newBlock();
    this.goto(...targets.filter((target) => target !== undefined), next);
    this.enter(next);
  }

  branch(value: Value, whenTrue: BlockIndex, whenFalse: BlockIndex, span: Span): void {
    this.terminate({ kind: 'branch', value, targets: [whenTrue, whenFalse], span });
  }

  /** Ends the block with targets that are not known yet. The caller adds them to the result. */
  dispatch(selector?: { value: Value; span: Span }): BlockIndex[] {
    const targets: BlockIndex[] = [];
    this.terminate(selector ? { kind: 'switch', ...selector, targets } : { kind: 'goto', targets });
    return targets;
  }

  /** Runs take any one of the alternatives. */
  either(alternatives: readonly (() => void)[]): void {
    const [starts, join] = [this.dispatch(), this.newBlock()];
    for (const build of alternatives) {
      starts.push(this.enter());
      build();
      this.goto(join);
    }
    this.enter(join);
  }

  /** Runs may pass by what `build` adds. */
  optionally(build: () => void): void {
    const join = this.newBlock();
    this.mayGoto(join);
    build();
    this.enter(join);
  }

  /** Like `optionally`, but under the assumption no run gets to what `build` adds. Of nested doubts, the outer one is told. */
  doubtfully(assumption: string, build: () => void): void {
    const [start, join] = [this.newBlock(), this.newBlock()];
    const outer = this.doubt;
    this.goto(join, start);
    this.doubt ??= assumption;
    this.enter(start);
    build();
    this.doubt = outer;
    this.enter(join);
  }

  /** Runs take the alternatives in any order, each any number of times. */
  repeatedly(alternatives: readonly (() => void)[]): void {
    const head = this.enter();
    const starts = this.dispatch();
    for (const build of alternatives) {
      starts.push(this.enter());
      build();
      this.goto(head);
    }
    starts.push(this.enter());
  }

  finish(): Body {
    this.goto(this.exit);
    return this.blocks;
  }

  private terminate(terminator: Terminator): void {
    this.blocks[this.current ?? this.enter()].terminator = terminator;
    this.current = undefined;
  }
}

const DEAD_END: Terminator = { kind: 'goto', targets: [] };

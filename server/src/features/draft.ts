// The edits that a fix across files has planned so far, and their order.

import type { Source, TextEdit } from '../languages/language';
import type { FixedProgram } from './fix-all';
import { applyEdits, composeEdits, type Edit } from './text';

export interface TextStep {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

export interface FixedProject extends FixedProgram {
  /** A way to the result on which the project builds after each step: reads go first, then stores, initialisers and declarations. */
  readonly steps: readonly TextStep[];
}

interface Changed {
  readonly original: Source;
  readonly edits: readonly Edit[];
  readonly text: string;
}

export class Draft {
  constructor(
    private readonly changed = new Map<string, Changed>(),
    private readonly steps: TextStep[] = [],
    private removed = 0,
  ) {}

  copy(): Draft {
    return new Draft(new Map(this.changed), [...this.steps], this.removed);
  }

  has(path: string): boolean {
    return this.changed.has(path);
  }

  textOf(original: Source): string {
    return this.changed.get(original.path)?.text ?? original.text;
  }

  /** The edits refer to `textOf(original)`. */
  edit(original: Source, edits: readonly Edit[], removed = 0): void {
    const { path } = original;
    const text = applyEdits(this.textOf(original), edits);
    this.passThrough(original, text);
    this.changed.set(path, { original, text, edits: composeEdits(original.text, this.changed.get(path)?.edits ?? [], edits) });
    this.removed += removed;
  }

  /** Adds a step to a text that lies on the way of the file's next edit. */
  passThrough({ path, text }: Source, after: string): void {
    const before = this.steps.findLast((step) => step.path === path)?.after ?? text;
    if (before !== after) this.steps.push({ path, before, after });
  }

  get result(): FixedProject {
    const changed = [...this.changed.values()];
    return {
      sources: changed.map(({ original, text }) => ({ ...original, text })),
      edits: changed.flatMap(({ original: { path }, edits }) => edits.map((edit): TextEdit => ({ ...edit, path }))),
      steps: this.steps,
      removed: this.removed,
    };
  }
}

import { obtain } from '../../../base/collections';
import { BlockBuilder } from '../../../ir/builder';
import type { BlockIndex, Body } from '../../../ir/ir';

export interface JumpTargets {
  readonly break?: BlockIndex;
  readonly continue?: BlockIndex;
  /** The statement that fills the holes of the innermost conditional group. */
  readonly hole?: BlockIndex;
  /** The targets of each `switch` of that group whose body is a hole. */
  readonly openSwitches?: BlockIndex[][];
  /** The targets of the innermost `switch`, to which each case adds itself. `isSure` is false in a group that it holds. */
  readonly switch?: { readonly cases: BlockIndex[]; readonly defaults: BlockIndex[]; readonly isSure: boolean };
}

/** A block that leads to each place where a label stands. Several configurations may each have one. */
interface Label {
  readonly block: BlockIndex;
  readonly places: BlockIndex[];
}

/** One body under construction, with the places that C's jumps can go to. */
export class Flow extends BlockBuilder {
  targets: JumpTargets = {};
  /** How many labels and cases were placed so far. */
  labelCount = 0;
  private readonly labels = new Map<string, Label>();
  private readonly possibleLabels: { names: ReadonlySet<string>; block: BlockIndex }[] = [];
  private anyLabelBlock?: BlockIndex;

  withTargets(targets: JumpTargets, lower: () => void): void {
    const outer = this.targets;
    this.targets = { ...outer, ...targets };
    lower();
    this.targets = outer;
  }

  /** Where a `goto` with this name leads. */
  labelNamed(name: string): BlockIndex {
    return this.label(name).block;
  }

  /** A block that leads to every label. */
  get anyLabel(): BlockIndex {
    return (this.anyLabelBlock ??= this.newBlock());
  }

  placeLabel(name: string): void {
    this.label(name).places.push(this.enter());
  }

  /** Unparsed text may have a label here, with one of these names. */
  placePossibleLabel(names: ReadonlySet<string>): void {
    this.possibleLabels.push({ names, block: this.enter() });
  }

  override finish(): Body {
    this.goto(this.exit);
    for (const [name, { block, places }] of this.labels) {
      const possible = this.possibleLabels.filter(({ names }) => names.has(name));
      this.enter(block);
      this.goto(...places, ...possible.map((label) => label.block));
    }
    if (this.anyLabelBlock !== undefined) {
      this.enter(this.anyLabelBlock);
      const targets = this.dispatch();
      for (const { block } of [...this.labels.values(), ...this.possibleLabels]) targets.push(block);
    }
    return super.finish();
  }

  private label(name: string): Label {
    return obtain(this.labels, name, () => ({ block: this.newBlock(), places: [] }));
  }
}

import { BodyBuilder } from '../../../graph/builder';
import type { Body, Node } from '../../../graph/flow-graph';

export interface JumpTargets {
  readonly break?: Node;
  readonly continue?: Node;
  readonly switch?: { readonly head: Node; alwaysMatches: boolean };
}

/** One body under construction, with the places that its jumps can go to. */
export class Flow extends BodyBuilder {
  targets: JumpTargets = {};
  /** How many labels and cases were placed so far. */
  labelCount = 0;
  private readonly labels = new Map<string, Node>();
  private readonly certainLabels = new Set<string>();
  private readonly possibleLabels: { names: ReadonlySet<string>; node: Node }[] = [];
  private anyLabelNode?: Node;

  constructor(readonly index: number) {
    super();
  }

  /** Runs may pass by what `lower` adds. */
  optionally(lower: () => void): void {
    this.either([lower, () => undefined]);
  }

  either(alternatives: readonly (() => void)[]): void {
    const [fork, join] = [this.current, this.newNode()];
    for (const lower of alternatives) {
      this.startFrom(fork);
      lower();
      this.link(this.current, join);
    }
    this.current = join;
  }

  /** Runs take the alternatives in any order, each any number of times. */
  repeatedly(alternatives: readonly (() => void)[]): void {
    const head = this.label();
    for (const lower of alternatives) {
      this.startFrom(head);
      lower();
      this.link(this.current, head);
    }
    this.startFrom(head);
  }

  /** Goes on at a new node, which only `from` leads to. */
  startFrom(from: Node): void {
    this.current = from;
    this.label();
  }

  withTargets(targets: JumpTargets, lower: () => void): void {
    const outer = this.targets;
    this.targets = { ...outer, ...targets };
    lower();
    this.targets = outer;
  }

  /** Where a `goto` with this name leads. */
  labelNamed(name: string): Node {
    let node = this.labels.get(name);
    if (node === undefined) this.labels.set(name, (node = this.newNode()));
    return node;
  }

  /** A node that leads to every label. */
  get anyLabel(): Node {
    return (this.anyLabelNode ??= this.newNode());
  }

  placeLabel(name: string, isInEveryConfiguration: boolean): void {
    this.link(this.labelNamed(name), this.label());
    if (isInEveryConfiguration) this.certainLabels.add(name);
  }

  /** Another configuration may have a label here, with one of these names. */
  placePossibleLabel(names: ReadonlySet<string>): void {
    this.possibleLabels.push({ names, node: this.label() });
  }

  override finish(): Body {
    for (const { names, node } of this.possibleLabels) {
      if (this.anyLabelNode !== undefined) this.link(this.anyLabelNode, node);
      for (const name of names) {
        if (this.labels.has(name) && !this.certainLabels.has(name)) this.link(this.labelNamed(name), node);
      }
    }
    if (this.anyLabelNode !== undefined) for (const label of this.labels.values()) this.link(this.anyLabelNode, label);
    return super.finish();
  }
}

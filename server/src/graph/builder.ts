import { type Expression, variablesIn, variablesOf } from './expression';
import {
  type Action,
  type Arm,
  type Body,
  type Call,
  type Edge,
  ENTRY,
  EXIT,
  type Node,
  type Span,
  type UseReason,
} from './flow-graph';
import type { VariableId } from './variables';

/** Builds one body from front to back, and keeps the invariants of `Body`. */
export class BodyBuilder {
  /** Where the next edge starts. */
  current: Node = ENTRY;
  private nodeCount = 2;
  private readonly edges: Edge[] = [];

  newNode(): Node {
    return this.nodeCount++;
  }

  append(action: Action): void {
    this.advance(Object.assign({ from: this.current, to: this.newNode() }, action));
  }

  // The commonest edges are written out with all their properties. Copying is several times slower, and gives more shapes.
  assign(target: VariableId, value: Expression, span: Span, { site, overwrites = true }: AssignOptions = {}): void {
    const reads = variablesIn(value);
    this.advance({
      kind: 'assign',
      from: this.current,
      to: this.newNode(),
      arm: undefined,
      target,
      value,
      reads,
      overwrites,
      site,
      span,
    });
  }

  use(values: readonly Expression[], reason: UseReason, span: Span): void {
    this.advance({
      kind: 'use',
      from: this.current,
      to: this.newNode(),
      arm: undefined,
      values,
      reads: variablesOf(values),
      reason,
      span,
    });
  }

  call({ callee, arguments: passed, result, seemsToReturn, span }: Omit<Call, 'kind'>): void {
    this.advance({
      kind: 'call',
      from: this.current,
      to: this.newNode(),
      arm: undefined,
      callee,
      arguments: passed,
      result,
      seemsToReturn,
      span,
    });
  }

  /** Adds a skip edge. `to` is `EXIT`, or comes from `newNode` or `label`. */
  link(from: Node, to: Node, arm?: Arm): void {
    this.edges.push({ kind: 'skip', from, to, arm });
  }

  /** Continues at a node that other skip edges may lead to as well. */
  label(node: Node = this.newNode()): Node {
    this.link(this.current, node);
    return (this.current = node);
  }

  /** Continues in an arm of the branch at `fork`. */
  enterArm(fork: Node, arm: Arm | undefined): void {
    this.link(fork, (this.current = this.newNode()), arm);
  }

  /** Jumps to `to` or, without it, ends the path. What follows is unreachable until a link leads to it. */
  jump(to?: Node): void {
    if (to !== undefined) this.link(this.current, to);
    this.current = this.newNode();
  }

  /** What has been built so far. */
  get body(): Body {
    return { nodeCount: this.nodeCount, edges: this.edges };
  }

  /** Leads the present node to the exit. */
  finish(): Body {
    this.link(this.current, EXIT);
    return this.body;
  }

  private advance(edge: Edge): void {
    this.edges.push(edge);
    this.current = edge.to;
  }
}

interface AssignOptions {
  readonly site?: number;
  readonly overwrites?: boolean;
}

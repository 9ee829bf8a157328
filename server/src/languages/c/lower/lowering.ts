import { UNKNOWN } from '../../../graph/expression';
import type { Body, Node, Span, UseReason } from '../../../graph/flow-graph';
import type { VariableId } from '../../../graph/variables';
import type { Declaration, FunctionDefinition, Item } from '../syntax/ast';
import type { Store } from '../syntax/store';
import type { TokenRange } from '../syntax/tokens';
import type { Cell, Code, DraftOccurrence, DraftSite, Hazard, Variable } from './draft';
import { type DroppedWords, droppedWordsOf } from './dropped';
import { Flow } from './flow';
import { mayHaveLabel, spanOf } from '../syntax/queries';
import { Threads } from './threads';
import { contentOf, readsVariable, unknown, type Value } from './values';
import { Variables } from './variables';
import { VariationPlan } from './variation-plan';
import { isKnownPragma } from '../known-attributes';

/** What holds for the code that is being lowered, because of what it lies in. */
export interface Mode {
  /** It may not be evaluated, although control passes it. */
  readonly unsure?: boolean;
  /** Another configuration may have something else in its place. */
  readonly varied?: boolean;
  /** Another configuration may have it with other operands, so nothing in it is known to store or call what it seems to. */
  readonly loose?: boolean;
  /** The body being built is an OpenMP region, which runs beside itself. Locals from this number on are each thread's own. */
  readonly region?: { readonly firstInner: VariableId; readonly copied: readonly Cell[] };
}

/** The state of lowering one definition, and the edges that all kinds of syntax share. */
export class Lowering {
  flow = new Flow(0);
  mode: Mode = { unsure: false, varied: false, loose: false, region: undefined };
  isInCondition = false;
  /** Where the innermost block ends, as a token index. */
  scopeEnd: number;
  readonly variables: Variables;
  readonly plan: VariationPlan;
  readonly dropped: DroppedWords;
  readonly threads = new Threads();
  readonly hasLabel: boolean;
  /** Such a pragma may jump, as `omp cancel` does, or give any variable another meaning. */
  readonly hasUnknownPragma: boolean;
  readonly bodies: Body[] = [];
  readonly sites: DraftSite[] = [];
  readonly stores: Store[] = [];
  readonly statements: Code['statements'][number][] = [];
  readonly occurrences: (DraftOccurrence & { occurrence: { isSurelyUsed: boolean } })[] = [];
  readonly hazards = new Set<Hazard>();
  /** Flags the names and strings whose meaning is in the graph, by token index. The audit distrusts the rest. */
  readonly accounted: Uint8Array;
  /** Reads that surely happen, with their occurrences. */
  readonly sureReads = new Map<Value, number>();
  private bodyCount = 1;

  constructor(
    readonly item: Item,
    readonly definition: FunctionDefinition | Declaration,
  ) {
    this.variables = new Variables(definition.kind === 'function' ? definition.declarator.entity.name : '');
    this.plan = new VariationPlan(item, definition);
    this.dropped = droppedWordsOf(item);
    this.accounted = new Uint8Array(item.tokens.length);
    this.scopeEnd = definition.after;
    this.hasLabel = mayHaveLabel(item);
    this.hasUnknownPragma = item.tokens.some(({ words }) => words && (!isKnownPragma(words) || /^cancel/.test(words[1]?.text)));
  }

  /** Some configuration has another structure, so no order of the statements and no stored value is relied on. */
  get isFlowInsensitive(): boolean {
    return this.plan.unstructured.length > 0 || this.hasUnknownPragma;
  }

  within<Result>(mode: Mode, lower: () => Result): Result {
    const outer = this.mode;
    const { unsure = outer.unsure, varied = outer.varied, loose = outer.loose } = mode;
    this.mode = { unsure, varied, loose, region: 'region' in mode ? mode.region : outer.region };
    const result = lower();
    this.mode = outer;
    return result;
  }

  /** Lowers what is, or what is no longer, part of a condition. */
  asCondition<Result>(isInCondition: boolean, lower: () => Result): Result {
    const outer = this.isInCondition;
    this.isInCondition = isInCondition;
    const result = lower();
    this.isInCondition = outer;
    return result;
  }

  /** Lowers a branch of a parallel edge, and gives its index. */
  branch(lower: () => void): number {
    const outer = this.flow;
    const flow = (this.flow = new Flow(this.bodyCount++));
    lower();
    this.bodies[flow.index] = flow.finish();
    this.flow = outer;
    return flow.index;
  }

  span(range: TokenRange): Span {
    return spanOf(this.item, range);
  }

  account(token: number): void {
    this.accounted[token] = 1;
  }

  isWrittenPlainly(token: number): boolean {
    return this.item.tokens[token]?.origin === 'source';
  }

  use(values: readonly Value[], reason: UseReason, at: TokenRange): void {
    if (!values.some(readsVariable)) return;
    this.flow.use(values, reason, this.span(at));
    if (reason !== 'assumed') this.requireSet(values);
  }

  /** Stores to something that outlives the expression. */
  store(target: VariableId, value: Value, at: TokenRange, site?: number): void {
    const isSure = !this.mode.loose && !this.isFlowInsensitive;
    this.flow.assign(target, isSure ? value : unknown([value]), this.span(at), { site, overwrites: isSure });
  }

  /** Fixes a value as it is now, whatever is stored later. */
  capture(value: Value, at: TokenRange): Value {
    if (value === UNKNOWN || value.kind === 'literal') return value;
    const temporary = this.variables.temporary();
    this.flow.assign(temporary, value, this.span(at));
    return contentOf(temporary);
  }

  mayWrite(cells: readonly Cell[], at: TokenRange): void {
    for (const { id } of cells) this.flow.assign(id, UNKNOWN, this.span(at), { overwrites: false });
  }

  mayRead(cells: readonly Cell[], at: TokenRange): void {
    this.hazards.add('inexact');
    this.use(
      cells.map(({ id }) => contentOf(id)),
      'assumed',
      at,
    );
  }

  /** Leaves for `target`, or for nowhere. */
  jump(target?: Node): void {
    if (!this.isFlowInsensitive) this.flow.jump(target);
    else if (target !== undefined) this.mayJump(target);
  }

  mayJump(target: Node | undefined): void {
    if (target === undefined) return;
    this.flow.link(this.flow.current, target);
    this.flow.label();
  }

  addSite(site: DraftSite, store: Store, owner?: Variable): number {
    owner?.stores.push(store);
    this.stores.push(store);
    return this.sites.push(site) - 1;
  }

  addOccurrence(
    occurrence: Omit<DraftOccurrence['occurrence'], 'body' | 'node'>,
    { owner, type }: Omit<DraftOccurrence, 'occurrence'>,
  ): number {
    const { name, span, role, variable, acceptsLiteral, isInCondition, isConst } = occurrence;
    const { index: body, current: node } = this.flow;
    const placed = { name, span, role, body, node, variable, acceptsLiteral, isInCondition, isConst, isSurelyUsed: false };
    return this.occurrences.push({ occurrence: placed, owner, type }) - 1;
  }

  /** Marks the reads in these values as relevant ones. */
  requireSet(values: readonly Value[]): void {
    for (const value of values) {
      const index = this.sureReads.get(value);
      if (index !== undefined) this.occurrences[index].occurrence.isSurelyUsed = true;
      if ('operands' in value) this.requireSet(value.operands);
    }
  }
}

import type { Span, UseReason } from '../../../graph/flow-graph';
import type {
  BlockIndex,
  Body,
  Hazard,
  Occurrence,
  Opaque,
  OpaqueCause,
  Place,
  Statement,
  Value,
  VariableIndex,
} from '../../../ir/ir';
import { isConstant, load, operandsOf } from '../../../ir/values';
import { isKnownPragma } from '../syntax/pragmas';
import type { Declaration, FunctionDefinition, Item, SyntaxNode } from '../syntax/ast';
import { mayHaveLabel, spanOf } from '../syntax/queries';
import type { Store } from '../syntax/store';
import type { TokenRange } from '../syntax/tokens';
import { UnusedWords } from '../unparsed/unused-words';
import { Flow } from './flow';
import { Sites } from './sites';
import { Variables } from './variables';

/** What holds for the code that is being lowered, because of what it lies in. */
export interface Mode {
  /** It may not be evaluated, although control passes it. */
  readonly unsure?: boolean;
  /** Another configuration may have something else in its place. */
  readonly varied?: boolean;
  /** It is an atomic construct of OpenMP, whose stores are not judged and do not surely overwrite. */
  readonly loose?: boolean;
  /** The body being built is an OpenMP region. Each thread has its own of the variables from `firstInner` on, and of `copied`. */
  readonly region?: { readonly firstInner: VariableIndex; readonly copied: readonly VariableIndex[] };
}

/** The syntax behind the IR, for fixes. */
export interface StoreTable {
  /** By site, one for each configuration that parses its text differently. Absent where the text cannot be removed. */
  readonly ofSites: readonly (readonly Store[] | undefined)[];
  readonly unremovable?: ReadonlyMap<number, Store>;
  readonly toVariables: { readonly variable: VariableIndex; readonly store: Store }[];
}

/** The state of lowering one definition, and the instructions that all kinds of syntax share. */
export class Lowering {
  flow = new Flow(0);
  mode: Mode = { unsure: false, varied: false, loose: false, region: undefined };
  isInCondition = false;
  /** Where the innermost block ends, as a token index. */
  scopeEnd: number;
  readonly variables: Variables;
  readonly unusedWords: UnusedWords;
  readonly hasLabel: boolean;
  /** The names that follow a `&`. */
  readonly addressed = new Set<string>();
  readonly bodies: Body[] = [];
  readonly sites: Sites;
  readonly storesToVariables: StoreTable['toVariables'] = [];
  /** The expression statements that give a statement expression its value. */
  readonly results = new Set<SyntaxNode>();
  readonly statements: Statement[] = [];
  readonly occurrences: (Occurrence & { isSurelyUsed: boolean })[] = [];
  readonly hazards = new Set<Hazard>();
  /** Flags the names and strings whose meaning is in the IR, by token index. The rest count as unparsed. */
  readonly accounted: Uint8Array;
  /** The loads that surely happen, each with the index of its occurrence. */
  readonly sureReads = new Map<Value, number>();
  private bodyCount = 1;

  constructor(
    readonly item: Item,
    readonly definition: FunctionDefinition | Declaration,
  ) {
    this.variables = new Variables(definition.kind === 'function' ? definition.declarator.entity.name : '');
    this.sites = new Sites(item);
    this.unusedWords = new UnusedWords(item, definition);
    this.accounted = new Uint8Array(item.tokens.length);
    this.scopeEnd = definition.after;
    this.hasLabel = mayHaveLabel(item);
    for (let index = definition.first; index < definition.after; index++) {
      if (item.tokens[index].text !== '&') continue;
      while (item.tokens[index + 1]?.text === '(') index++;
      if (item.tokens[index + 1]?.kind === 'identifier' && item.tokens[index + 2]?.text !== '->')
        this.addressed.add(item.tokens[index + 1].text);
    }
    if (item.tokens.some(({ words }) => words && (!isKnownPragma(words) || /^cancel/.test(words[1]?.text))))
      this.hazards.add('has an unknown pragma');
  }

  /** Control may flow in ways that the syntax does not show, so no order of the statements and no stored value is relied on. */
  get isFlowInsensitive(): boolean {
    return this.hazards.has('has an unknown pragma');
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

  /** Lowers a branch of a parallel instruction, and gives the index of its body. */
  parallelBranch(lower: () => void): number {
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
    if (values.every(isConstant)) return;
    this.flow.emit({ kind: 'use', values, reason, span: this.span(at) });
    if (reason !== 'assumed') this.noteSurelyUsed(values);
  }

  /** Stores to something that outlives the expression. */
  store(place: Place, value: Value, at: TokenRange, site?: number, initializes = false): void {
    const overwrites = !this.mode.loose && !this.isFlowInsensitive;
    this.flow.emit({ kind: 'assign', place, value, overwrites, initializes, site, span: this.span(at) });
  }

  /** Stores to a temporary, and gives a load of it. */
  hold(
    temporary: VariableIndex,
    value: Value,
    at: TokenRange,
    { site, overwrites = true }: { site?: number; overwrites?: boolean } = {},
  ): Value {
    const place = this.variables.placeOf(temporary);
    this.flow.emit({ kind: 'assign', place, value, overwrites, initializes: false, site, span: this.span(at) });
    return load(place);
  }

  /** Fixes a value as it is now, whatever is stored later. */
  snapshot(value: Value, at: TokenRange): Value {
    return isConstant(value) ? value : this.hold(this.variables.temporary(), value, at);
  }

  opaque(cause: OpaqueCause, at: TokenRange, { reads = [], writes = [], captures = [], names = [] }: Partial<Opaque>): void {
    if (reads.length + writes.length + captures.length + names.length === 0) return;
    if (reads.length > 0) this.hazards.add('approximates');
    this.flow.emit({ kind: 'opaque', cause, reads, writes, captures, names, span: this.span(at) });
  }

  /** Text here may do anything, at any time, with whatever the names can mean. */
  capture(cause: OpaqueCause, names: Iterable<string>, at: TokenRange): void {
    const distinct = [...new Set(names)];
    this.opaque(cause, at, { captures: distinct.flatMap((name) => this.variables.localsNamed(name)), names: distinct });
  }

  /** Leaves for `target`, or for nowhere. */
  jump(target?: BlockIndex): void {
    if (this.isFlowInsensitive) this.flow.mayGoto(target);
    else this.flow.goto(...(target === undefined ? [] : [target]));
  }

  readUnusedWords(range: TokenRange): void {
    this.unusedWords.readIn(this, range);
  }

  noteSurelyUsed(values: readonly Value[]): void {
    for (const value of values) {
      const occurrence = this.sureReads.get(value);
      if (occurrence !== undefined) this.occurrences[occurrence].isSurelyUsed = true;
      this.noteSurelyUsed(operandsOf(value));
    }
  }
}

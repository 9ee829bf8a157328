// Turns stores into assign edges: those of the code itself, and those that a callee makes through its arguments.

import { obtain } from '../base/collections';
import type { BodyBuilder } from '../graph/builder';
import { type Expression, operandsOf, UNKNOWN } from '../graph/expression';
import type { Span, UseReason } from '../graph/flow-graph';
import type { VariableId } from '../graph/variables';
import type * as ir from '../ir/ir';
import { operandsOfPlace, rootOf, valuesOf } from '../ir/values';
import { isAggregate } from '../memory/cells';
import { shapeOf } from '../memory/objects';
import { pointeeOf } from '../memory/points-to';
import { wipesOf } from '../memory/wipes';
import { EarlyStores } from './early-stores';
import { contentOf, type GraphVariables, through, type TrackedCell, unknown } from './graph-variables';
import type { LinkRequest } from './linked';
import { keysAt, type UnneededCell } from './unneeded';
import { UNTRACKED, whyUntracked } from './untracked';

/** It serves all bodies of one definition. */
export class StoreLinker {
  /** The sites of which some store may go to what is not tracked, each with the reason. */
  readonly unjudged = new Map<number, string>();
  readonly shared = new Map<number, string>();
  /** The sites that store to what the project does not need, or pass it on, each with its key. */
  readonly unneeded = new Map<number, string>();
  /** A variable for each pair of stores through one access path, by the store that overwrites. */
  private readonly paths = new Map<ir.Assign, VariableId>();
  readonly early: EarlyStores;

  constructor(
    private readonly request: LinkRequest,
    private readonly variables: GraphVariables,
  ) {
    this.early = new EarlyStores(request, variables);
    const mayBeWipe = wipesOf(request.definition, request.memory.pointers);
    for (const blocks of request.definition.bodies) {
      for (let block = 0; block < blocks.length; block++) {
        const { instructions } = blocks[block];
        for (let index = 0; index < instructions.length; index++) {
          const each = instructions[index];
          if (each.kind !== 'assign' || each.site === undefined) continue;
          const cell = variables.unneeded.storedAt(each.place);
          const { kind } = request.definition.sites[each.site];
          const touched = kind === 'argument' || kind === 'result' ? variables.unneeded.readBy(each.value) : cell;
          if (touched) this.unneeded.set(each.site, touched.key);
          // An argument goes to a temporary, which is always tracked.
          if (kind === 'argument' || cell || request.memory.overwrites.has(each)) continue;
          const access = this.early.accessOf(each) ?? variables.accessTo(each.place);
          if (!access.isComplete) this.unjudged.set(each.site, whyUntracked(each.place, variables.pins));
          else if (mayBeWipe(each, access.cells)) this.unjudged.set(each.site, UNTRACKED.wipe);
          const key = this.unjudged.has(each.site) ? keysAt(request.definition, each.place).at(-1) : undefined;
          if (key !== undefined) this.shared.set(each.site, key);
        }
      }
    }
  }

  /** What is not judged stays, and so does all that it reads. */
  linkAssign(builder: BodyBuilder, assign: ir.Assign): void {
    const { variables, request } = this;
    const { place, value, span, initializes } = assign;
    const site = assign.site === undefined || this.unjudged.has(assign.site) ? undefined : assign.site;
    const cell = variables.unneeded.storedAt(place);
    if (cell) return this.linkUnneeded(builder, assign, cell, site);
    if (place.kind === 'variable' && this.linkTemporary(builder, assign, place.variable, site)) return;
    const path = this.paths.get(assign);
    if (path !== undefined) builder.assign(path, UNKNOWN, span);
    const overwriter = request.memory.overwrites.get(assign);
    if (overwriter && site !== undefined) {
      const next = obtain(this.paths, overwriter, () => variables.newLocal(request.definition.sites[site].name));
      return builder.assign(next, unknown(valuesOf(assign).map(variables.expressionOf)), span, { site });
    }
    if (this.early.linkStore(builder, assign, site)) return;
    const { cells, isWhole } = variables.accessTo(place);
    const operands = operandsOfPlace(place).map(variables.expressionOf);
    const isDirect = rootOf(place) !== undefined && operands.length === 0 && (isWhole || initializes);
    if (cells.length === 0 || (site === undefined && (!isDirect || assign.site !== undefined)))
      use(builder, valuesOf(assign).map(variables.expressionOf), 'store', span);
    if (cells.length === 0) return;
    const overwrites = assign.overwrites && (isWhole || initializes);
    // A read through a pointer touches cells that it may not really read, so none of those counts as unset.
    const isUnset =
      value.kind === 'unset' && !request.memory.variables[rootOf(place) ?? 0].isAddressed && !cells.some(isAggregate);
    const parts =
      value.kind === 'unset' && !isUnset
        ? []
        : isDirect
          ? this.partsOf(value, cells)
          : cells.map(() => variables.expressionOf(value));
    cells.forEach(({ id, type }, index) => {
      const part = parts[index] ?? UNKNOWN;
      builder.assign(id, !overwrites ? unknown([part, ...operands]) : isDirect ? part : through(part, operands, type), span, {
        site,
        overwrites,
      });
    });
  }

  /** Most stores are of this plain kind. False for any other. */
  private linkTemporary(builder: BodyBuilder, assign: ir.Assign, variable: ir.VariableIndex, site: number | undefined): boolean {
    const { value, overwrites, span } = assign;
    const cells = this.variables.cellsOf(variable);
    if (this.request.definition.variables[variable].entity || cells.length === 0) return false;
    if (!overwrites || value.kind === 'unset' || site !== assign.site) return false;
    builder.assign(cells[0].id, this.variables.expressionOf(value), span, { site, overwrites });
    return true;
  }

  private linkUnneeded(builder: BodyBuilder, assign: ir.Assign, { id, isReadElsewhere }: UnneededCell, site?: number): void {
    const { place, span } = assign;
    const operands = valuesOf(assign).map(this.variables.expressionOf);
    if (site === undefined) use(builder, operands, 'store', span);
    builder.assign(id, unknown(operands), span, { site, overwrites: false });
    if (isReadElsewhere) builder.use([contentOf(id)], 'elsewhere', span);
    // Whatever they held, it is no constant any more.
    for (const own of this.variables.accessTo(place).cells) builder.assign(own.id, UNKNOWN, span, { overwrites: false });
  }

  /** What a callee reads through its arguments. It comes before the call. */
  linkReads(builder: BodyBuilder, call: ir.Call): void {
    const contents: Expression[] = [];
    for (const { reads, argument } of this.effectsOf(call))
      if (reads) for (const { id } of this.variables.accessThrough(argument).cells) contents.push(contentOf(id));
    use(builder, contents, 'pointee', call.span);
  }

  /** What it writes through them, and the block that it gives. */
  linkWrites(builder: BodyBuilder, call: ir.Call): void {
    const { variables, request } = this;
    for (const { writes, overwrites: shape, output, argument } of this.effectsOf(call)) {
      const { cells } = variables.accessThrough(argument);
      const overwrites =
        shape !== undefined &&
        variables.soleVariableAt(argument) !== undefined &&
        cells.length === 1 &&
        shapeOf(cells[0].type) === shape;
      const value = output === undefined ? UNKNOWN : unknown([contentOf(output)]);
      for (const { id } of writes ? cells : []) builder.assign(id, value, call.span, { overwrites });
    }
    if (call.result === undefined || call.callee.kind !== 'outside' || call.callee.memory?.result !== 'block') return;
    for (const { id } of variables.cellsOf(pointeeOf(request.definition, call.result)))
      builder.assign(id, UNKNOWN, call.span, { overwrites: false });
  }

  private effectsOf(call: ir.Call): ArgumentEffect[] {
    const { callee, arguments: values } = call;
    if (callee.kind === 'outside' && callee.memory) {
      const { fills, mayWrite } = callee.memory;
      return values.map((argument, index) => ({ argument, reads: index !== fills, writes: index === fills || mayWrite }));
    }
    const effects: ArgumentEffect[] = [];
    this.variables.effectsOf(call)?.forEach(({ escapes, reads, writes, overwrites, isOutput }, index) => {
      const resolution = isOutput && callee.kind === 'declared' ? this.request.resolutions.get(callee.name) : undefined;
      const output = resolution && this.variables.outputOf(resolution, index);
      if (!escapes) effects.push({ argument: values[index], reads, writes, overwrites, output });
    });
    return effects;
  }

  /** What each cell gets of a value. */
  private partsOf(value: ir.Value, cells: readonly TrackedCell[]): Expression[] {
    const { variables } = this;
    const isStruct = cells[0].path !== '';
    const source =
      isStruct &&
      value.kind === 'load' &&
      operandsOfPlace(value.place).length + variables.unneeded.readAt(value.place).length === 0
        ? variables.accessTo(value.place)
        : undefined;
    if (source?.isWhole && source.cells.length === cells.length) return source.cells.map(({ id }) => contentOf(id));
    if (isStruct && value.kind === 'aggregate') {
      const members = cells.map(({ path }) => value.members.get(path.slice(path.lastIndexOf('.') + 1)));
      return members.map((member) => (member ? variables.expressionOf(member) : UNKNOWN));
    }
    const whole = variables.expressionOf(value);
    return cells.map((cell) => (isAggregate(cell) ? unknown([whole]) : whole));
  }
}

interface ArgumentEffect {
  readonly argument: ir.Value;
  readonly reads: boolean;
  readonly writes: boolean;
  readonly overwrites?: string;
  readonly output?: VariableId;
}

export function use(builder: BodyBuilder, expressions: readonly Expression[], reason: UseReason, span: Span): void {
  if (expressions.some(readsVariable)) builder.use(expressions, reason, span);
}

const readsVariable = (expression: Expression): boolean =>
  expression.kind === 'variable' || operandsOf(expression).some(readsVariable);

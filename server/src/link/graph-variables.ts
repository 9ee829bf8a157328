// Gives each tracked cell of a definition its variable of the flow graph, and turns the IR's values into expressions over those.

import { type Expression, UNKNOWN, UNSET } from '../graph/expression';
import type { Local } from '../graph/flow-graph';
import { sharedByVariable, type Symbols, type VariableId } from '../graph/variables';
import type { Call, Place, Value, VariableIndex } from '../ir/ir';
import { type CType, isScalar } from '../ir/types';
import { baseOf, operandsOf, operandsOfPlace, rootOf } from '../ir/values';
import { type Cell, cellsAt, isAggregate } from '../memory/cells';
import { shapeOf } from '../memory/objects';
import { type ObjectId, pointeeOf } from '../memory/points-to';
import { type Escape, passedTo } from '../memory/reasons';
import type { LinkRequest } from './linked';
import type { ParameterEffect } from './parameters';
import { isSureCall, type Resolution } from './resolution';
import { UnneededCells } from './unneeded';

export interface TrackedCell extends Cell {
  readonly id: VariableId;
}

/** The cells that a load or a store may touch. */
export interface Access {
  readonly cells: readonly TrackedCell[];
  /** It touches all of each, so a store overwrites them. */
  readonly isWhole: boolean;
  /** It touches nothing else, so a store can be judged. */
  readonly isComplete: boolean;
}

export const contentOf = sharedByVariable((variable): Expression => ({ kind: 'variable', variable }));
const computedFrom = sharedByVariable((variable): Expression => ({ kind: 'unknown', operands: [contentOf(variable)] }));
const cellsOfTemporary = sharedByVariable((id): readonly TrackedCell[] => [{ path: '', type: { kind: 'unknown' }, id }]);

export class GraphVariables {
  /** The result and the parameters have the numbers that they have in the IR. */
  readonly locals: Local[];
  readonly pins: (string | undefined)[];
  /** The globals that stand for what its own out-parameters point to, by the parameter's variable. */
  readonly outputs = new Map<VariableIndex, VariableId>();
  readonly kept: ReadonlyMap<ObjectId, Escape>;
  readonly unneeded: UnneededCells;
  /** By `ObjectId`. */
  private readonly cells: (readonly TrackedCell[] | undefined)[];

  constructor(
    private readonly request: LinkRequest,
    private readonly symbols: Symbols,
  ) {
    const { definition, memory, resolutions } = request;
    const { variables, parameterCount } = definition;
    this.unneeded = new UnneededCells(request, symbols);
    const kept = (this.kept = this.objectsThatCalleesKeep());
    this.locals = new Array<Local>(1 + parameterCount).fill(TEMPORARY).fill(RESULT_LOCAL, 0, 1);
    this.pins = variables.map(
      ({ key }, index) => memory.variables[index].pinned ?? (key && resolutions.get(key)?.pinned) ?? kept.get(index)?.why,
    );
    this.cells = variables.map(({ entity, key, declaration }, index) => {
      if (this.pins[index]) return NO_CELLS;
      const { cells } = memory.variables[index];
      if (!entity)
        return cells.length === 0
          ? NO_CELLS
          : cellsOfTemporary(index <= parameterCount ? index : this.locals.push(TEMPORARY) - 1);
      return cells.map(({ path, type }) => {
        if (key !== undefined) return { path, type, id: symbols.idOf(resolutions.get(key)?.symbol + path) };
        const id = index <= parameterCount && path === '' ? index : this.locals.push(TEMPORARY) - 1;
        if (declaration) this.locals[id] = { name: entity.name + path, declaration };
        return { path, type, id };
      });
    });
    for (const object of kept.keys()) this.cells[object] = NO_CELLS;
    const own = definition.kind === 'function' ? resolutions.get(definition.name?.text ?? '') : undefined;
    for (let parameter = 1; parameter <= parameterCount; parameter++) {
      const id = own?.parameters?.[parameter - 1]?.isOutput ? this.outputOf(own, parameter - 1) : undefined;
      this.cells[pointeeOf(definition, parameter)] = id === undefined ? NO_CELLS : [{ ...BLOCK, id }];
      if (id !== undefined) this.outputs.set(parameter, id);
    }
  }

  /** What a call does through each argument. Undefined where it may do anything. */
  effectsOf({ callee, arguments: { length } }: Call): readonly ParameterEffect[] | undefined {
    const { resolutions, definition, path } = this.request;
    const resolution = callee.kind === 'declared' ? resolutions.get(callee.name) : undefined;
    return isSureCall(resolution?.definition, length, definition.conditions, path) ? resolution?.parameters : undefined;
  }

  /** The global into which a function stores through an out-parameter, and from which its callers take the value. */
  outputOf(callee: Resolution, parameter: number): VariableId {
    return this.symbols.idOf(`${callee.symbol}*${parameter}`);
  }

  /** For memory that no name leads to, so its scope is empty. Unlike a temporary, it keeps its value round a loop. */
  newLocal(name: string): VariableId {
    const { end } = this.request.definition.span;
    const nowhere = { start: end, end };
    return this.locals.push({ name, declaration: { span: nowhere, scope: nowhere } }) - 1;
  }

  accessTo(place: Place): Access {
    const base = baseOf(place);
    if (base.kind === 'variable') return this.directAccess(place, base.variable);
    const access = this.accessThrough(base.pointer);
    const variable = this.soleVariableAt(base.pointer);
    const type = variable === undefined ? undefined : this.request.definition.variables[variable].entity?.type;
    if (variable === undefined || !type || !isSameLayout(type, base.type)) return access;
    const direct = this.directAccess(rebased(place, { kind: 'variable', variable, type }), variable);
    return direct.cells.length > 0 ? direct : access;
  }

  /** To any part of what a pointer may point to. */
  accessThrough(pointer: Value): Access {
    const { targets, isOpen } = this.request.memory.pointers.of(pointer);
    if (targets.length === 0) return UNTRACKED;
    if (targets.length === 1) {
      const cells = this.cellsOf(targets[0]);
      return cells.length === 0 ? UNTRACKED : { cells, isWhole: false, isComplete: !isOpen };
    }
    const parts = targets.map((object) => this.cellsOf(object));
    return { cells: parts.flat(), isWhole: false, isComplete: !isOpen && parts.every(({ length }) => length > 0) };
  }

  /** The variable to whose start a pointer surely points, unless it is null. */
  soleVariableAt(pointer: Value): VariableIndex | undefined {
    const { targets, isExact, isOpen } = this.request.memory.pointers.of(pointer);
    return isExact && !isOpen && targets.length === 1 && targets[0] < this.pins.length ? targets[0] : undefined;
  }

  private directAccess(place: Place, variable: VariableIndex): Access {
    const cells = cellsAt(place, this.cellsOf(variable));
    return {
      cells,
      isWhole: !cells.some(isAggregate) || (place.type.kind === 'struct' && isOutsideAggregates(place)),
      isComplete: cells.length > 0,
    };
  }

  private objectsThatCalleesKeep(): Map<ObjectId, Escape> {
    const { calls, pointers } = this.request.memory;
    const kept = new Map<ObjectId, Escape>();
    for (const call of calls) {
      const effects = this.effectsOf(call);
      const name = call.callee.kind === 'pointer' ? '' : call.callee.name;
      call.arguments.forEach((argument, index) => {
        if (effects?.[index].escapes === false) return;
        for (const object of pointers.of(argument).targets)
          if (!kept.has(object)) kept.set(object, { why: passedTo(name), span: call.span });
      });
    }
    return kept;
  }

  /** None where it is pinned. A block gets its cell on first use. */
  cellsOf(object: ObjectId): readonly TrackedCell[] {
    return (this.cells[object] ??= this.request.memory.escaped.has(object)
      ? NO_CELLS
      : [{ ...BLOCK, id: this.newLocal('allocated block') }]);
  }

  /** None where the place is not tracked, or lies behind a pointer. */
  cellsAt(place: Place): readonly TrackedCell[] {
    const variable = rootOf(place);
    return variable === undefined ? NO_CELLS : cellsAt(place, this.cellsOf(variable));
  }

  readonly expressionOf = (value: Value): Expression => {
    switch (value.kind) {
      case 'literal':
        return value;
      case 'unset':
        return UNSET;
      case 'load':
        return this.loadOf(value.place);
      case 'operation':
      case 'convert': {
        if (value.kind === 'convert' && value.keepsConstants) return this.expressionOf(value.operands[0]);
        const { range } = value;
        const operands = value.operands.map(this.expressionOf);
        if (!range || operands.some(isUnknown)) return unknown(operands);
        return value.kind === 'convert'
          ? { kind: 'convert', operands: [operands[0]], range }
          : { kind: 'operation', operator: value.operator, operands, range };
      }
      case 'address':
      case 'offset':
      case 'symbol':
      case 'aggregate':
      case 'unknown':
        break;
    }
    return unknown(operandsOf(value).map(this.expressionOf));
  };

  private loadOf(place: Place): Expression {
    const shared = this.unneeded.readAt(place);
    if (place.kind === 'variable' && shared.length === 0) {
      const own = this.cellsOf(place.variable);
      if (own.length === 0) return UNKNOWN;
      if (own[0].path === '' && !isAggregate(own[0])) return contentOf(own[0].id);
    }
    const { cells, isWhole } = this.accessTo(place);
    const operands = operandsOfPlace(place).map(this.expressionOf);
    if (shared.length > 0) return unknown([...operands, ...[...cells, ...shared].map(({ id }) => contentOf(id))]);
    if (cells.length === 0) return unknown(operands);
    if (isWhole && rootOf(place) !== undefined && (cells[0].path === '' || isScalar(place.type))) return contentOf(cells[0].id);
    return isWhole && isScalar(place.type)
      ? through(contentOf(cells[0].id), operands, cells[0].type)
      : unknown([...operands, ...cells.map(({ id }) => contentOf(id))]);
  }
}

/** Some value that depends on the given ones. */
export function unknown(expressions: readonly Expression[]): Expression {
  let count = 0;
  let last = UNKNOWN;
  for (let i = 0; i < expressions.length; i++) {
    if (!mayVary(expressions[i])) continue;
    count++;
    last = expressions[i];
  }
  if (count <= 1 && last.kind === 'unknown') return last;
  if (count === 1 && last.kind === 'variable') return computedFrom(last.variable);
  // What `filter` gives has room to spare, and the graph would keep that.
  return { kind: 'unknown', operands: count === expressions.length ? expressions : expressions.filter(mayVary).slice() };
}

/** A value that goes into or comes out of a cell of the type, by way of a pointer with that one target. */
export function through(value: Expression, pointer: readonly Expression[], type: CType): Expression {
  const range = type.kind === 'integer' && value.kind !== 'unknown' ? type.holds : undefined;
  return range ? { kind: 'convert', operands: [value, ...pointer], range } : unknown([value, ...pointer]);
}

const isUnknown = ({ kind }: Expression): boolean => kind === 'unknown';
const mayVary = (expression: Expression): boolean => expression !== UNKNOWN && expression.kind !== 'literal';

const NO_CELLS: readonly TrackedCell[] = [];
const UNTRACKED: Access = { cells: NO_CELLS, isWhole: false, isComplete: false };
const BLOCK: Cell = { path: '', type: { kind: 'array', element: { kind: 'unknown' } } };

const isSameLayout = (left: CType, right: CType): boolean =>
  left.kind === 'struct'
    ? right.kind === 'struct' && left.record === right.record
    : shapeOf(left) !== undefined && shapeOf(left) === shapeOf(right);

const rebased = (place: Place, base: Place): Place => ('of' in place ? { ...place, of: rebased(place.of, base) } : base);

const isOutsideAggregates = (place: Place): boolean =>
  place.kind === 'variable' || (place.kind === 'member' && place.of.type.kind === 'struct' && isOutsideAggregates(place.of));

const RESULT_LOCAL: Local = { name: 'result' };
const TEMPORARY: Local = { name: 'temporary' };

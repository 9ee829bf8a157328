// Gives each tracked cell of a definition its variable of the flow graph, and turns the IR's values into expressions over those.

import { type Expression, UNKNOWN, UNSET } from '../graph/expression';
import type { Local } from '../graph/flow-graph';
import type { Symbols, VariableId } from '../graph/variables';
import type { Place, Value, VariableIndex } from '../ir/ir';
import { isScalar } from '../ir/types';
import { operandsOf, rootOf } from '../ir/values';
import { type Cell, cellsAt } from '../memory/cells';
import type { LinkRequest } from './linked';

export interface TrackedCell extends Cell {
  readonly id: VariableId;
}

export const contentOf = (variable: VariableId): Expression => ({ kind: 'variable', variable });

export class GraphVariables {
  /** The result and the parameters have the numbers that they have in the IR. */
  readonly locals: Local[];
  readonly pins: (string | undefined)[];
  private readonly cells: (readonly TrackedCell[])[];

  constructor({ definition, memory, resolutions }: LinkRequest, symbols: Symbols) {
    const { variables, parameterCount } = definition;
    this.locals = Array.from({ length: 1 + parameterCount }, (_, index) => ({ name: index === 0 ? 'result' : 'temporary' }));
    this.pins = variables.map(({ key }, index) => memory.variables[index].pinned ?? (key && resolutions.get(key)?.pinned));
    this.cells = variables.map(({ entity, key, declaration }, index) => {
      if (this.pins[index]) return NO_CELLS;
      return memory.variables[index].cells.map(({ path, type }) => {
        if (key !== undefined) return { path, type, id: symbols.idOf(resolutions.get(key)?.symbol + path) };
        const id = index <= parameterCount && path === '' ? index : this.locals.push(TEMPORARY) - 1;
        if (entity && declaration) this.locals[id] = { name: entity.name + path, declaration };
        return { path, type, id };
      });
    });
  }

  /** None where it is pinned. */
  cellsOf(variable: VariableIndex): readonly TrackedCell[] {
    return this.cells[variable];
  }

  /** None where the place is not tracked. */
  cellsAt(place: Place): readonly TrackedCell[] {
    const variable = rootOf(place);
    return variable === undefined ? NO_CELLS : cellsAt(place, this.cells[variable]);
  }

  readonly expressionOf = (value: Value): Expression => {
    switch (value.kind) {
      case 'literal':
        return value;
      case 'unset':
        return UNSET;
      case 'load': {
        const cells = this.cellsAt(value.place);
        if (cells.length === 0) break;
        return cells[0].path === '' || isScalar(value.place.type)
          ? contentOf(cells[0].id)
          : unknown(cells.map(({ id }) => contentOf(id)));
      }
      case 'operation':
      case 'convert': {
        const { range } = value;
        const operands = value.operands.map(this.expressionOf);
        if (!range || operands.some(({ kind }) => kind === 'unknown')) return unknown(operands);
        return value.kind === 'convert' ? { kind: 'convert', operands: [operands[0]], range } : { ...value, operands };
      }
      case 'address':
      case 'symbol':
      case 'aggregate':
      case 'unknown':
        break;
    }
    return unknown(operandsOf(value).map(this.expressionOf));
  };
}

/** Some value that depends on the given ones. */
export function unknown(expressions: readonly Expression[]): Expression {
  if (!expressions.some(mayVary)) return UNKNOWN;
  const operands = expressions.filter(mayVary);
  return operands.length === 1 && operands[0].kind === 'unknown' ? operands[0] : { kind: 'unknown', operands };
}

const mayVary = (expression: Expression): boolean => expression !== UNKNOWN && expression.kind !== 'literal';

const NO_CELLS: readonly TrackedCell[] = [];
const TEMPORARY: Local = { name: 'temporary' };

// One definition, once the whole program has said what its names mean.

import type { Occurrence, Procedure } from '../graph/flow-graph';
import type { OccurrenceFacts, SourceFacts } from '../graph/source-facts';
import type { Symbols, VariableId } from '../graph/variables';
import type * as ir from '../ir/ir';
import type { CType } from '../ir/types';
import { operandsOfPlace, rootOf } from '../ir/values';
import { isAggregate } from '../memory/cells';
import type { Memory } from '../memory/escape';
import { repeatedStoresIn } from '../memory/repeated-stores';
import { isMember, nameOf, ownerOf } from '../project/keys';
import { BodyLinker } from './bodies';
import { GraphVariables } from './graph-variables';
import type { Resolution } from './resolution';
import { StoreLinker } from './stores';
import type { Unneeded } from './unneeded';

export interface Linked {
  readonly definition: ir.Definition;
  /** Why each of the definition's variables is pinned, if it is. */
  readonly pins: readonly (string | undefined)[];
  /** The tracked statics that it defines. */
  readonly globals: readonly Global[];
  readonly request: LinkRequest;
  /** Absent where it has no code. */
  readonly code?: LinkedCode;
}

export interface LinkedCode {
  readonly procedure: Procedure;
  readonly sourceFacts: SourceFacts;
  /** One for each of the procedure's occurrences. */
  readonly occurrenceTypes: readonly CType[];
}

export interface Global {
  readonly variable: VariableId;
  /** As users write it. */
  readonly name: string;
  readonly isThreadLocal: boolean;
  readonly isStaticLocal: boolean;
  /** It stands for what an out-parameter points to. */
  readonly isOutParameter?: boolean;
  /** The name under which other files can declare it, or the struct that it is part of. */
  readonly externalName?: string;
  /** Absent where an initialiser's procedure sets it. */
  readonly initialValue?: bigint | 'unknown';
}

export interface LinkRequest {
  readonly definition: ir.Definition;
  readonly memory: Memory;
  readonly path: string;
  /** By key, for each name whose meaning the definition's code depends on. */
  readonly resolutions: ReadonlyMap<string, Resolution>;
  readonly unneeded: Unneeded;
  /** For its procedure, if it has one. */
  readonly symbol: string;
}

export function linkDefinition(request: LinkRequest, symbols: Symbols): Linked {
  const { definition } = request;
  const variables = new GraphVariables(request, symbols);
  const hasCode = definition.kind !== 'unparsed' && definition.name !== undefined;
  const code = hasCode ? codeOf(request, variables) : undefined;
  return {
    definition,
    request,
    pins: variables.pins,
    globals: globalsOf(request, variables).concat(outputsOf(definition, variables), unneededGlobalsOf(variables)),
    code,
  };
}

function globalsOf({ definition, resolutions }: LinkRequest, variables: GraphVariables): Global[] {
  if (definition.variables.every(({ initialValue }) => initialValue === undefined)) return [];
  return definition.variables.flatMap(({ entity, key = '', initialValue }, index) => {
    if (!entity || initialValue === undefined) return [];
    return variables.cellsOf(index).map(({ id, path, type }) => {
      const zero = type.kind === 'integer' && !resolutions.get(key)?.inHeader ? 0n : 'unknown';
      return {
        variable: id,
        name: entity.name + path,
        isThreadLocal: entity.threadLocal,
        isStaticLocal: entity.storage === 'static',
        externalName: entity.storage === 'external' ? entity.name : undefined,
        initialValue: initialValue === 'zero' ? zero : initialValue === 'assigned' ? undefined : initialValue,
      };
    });
  });
}

const outputsOf = ({ variables }: ir.Definition, { outputs }: GraphVariables): Global[] =>
  [...outputs].map(([parameter, variable]) => ({
    variable,
    name: `*${variables[parameter].entity?.name}`,
    isThreadLocal: false,
    isStaticLocal: true,
    isOutParameter: true,
    initialValue: 'unknown',
  }));

/** That of an out-parameter does not count, since all calls share it. */
function soleCellAt(place: ir.Place, variables: GraphVariables): VariableId | undefined {
  const { cells, isComplete, isWhole } = variables.accessTo(place);
  // A part of a scalar, such as one byte, does not have the scalar's value.
  const isSole = isComplete && cells.length === 1 && (isWhole || isAggregate(cells[0]));
  return isSole && ![...variables.outputs.values()].includes(cells[0].id) ? cells[0].id : undefined;
}

const unneededGlobalsOf = ({ unneeded }: GraphVariables): Global[] =>
  [...unneeded.all.values()].map(({ key, id }) => ({
    variable: id,
    name: isMember(key) ? `${nameOf(ownerOf(key))}.${nameOf(key)}` : key,
    isThreadLocal: false,
    isStaticLocal: true,
  }));

const NO_FACTS: OccurrenceFacts = {};

function codeOf(request: LinkRequest, variables: GraphVariables): LinkedCode {
  const { kind, name, span, parameterCount, sites, bodies, statements } = request.definition;
  const stores = new StoreLinker(request, variables);
  const linkers = bodies.map((blocks, body) => new BodyLinker(request, variables, stores, blocks, body === 0));
  const pointOf = (point: ir.Point): number => linkers[point.body].keep(point);

  const occurrences: Occurrence[] = [];
  const irOccurrences: ir.Occurrence[] = [];
  request.definition.occurrences.forEach((occurrence) => {
    const { name, span, role, point, place } = occurrence;
    const unneeded = variables.unneeded.storedAt(place);
    const early = stores.early.cellsOfTarget(occurrence);
    const isNamed = operandsOfPlace(place).length === 0;
    const pinned = unneeded || early || !isNamed ? undefined : variables.pins[rootOf(place) ?? 0];
    const named = isNamed && place.type.kind !== 'struct' ? (early ?? variables.cellsAt(place))[0]?.id : undefined;
    const variable = unneeded ? unneeded.id : isNamed ? named : soleCellAt(place, variables);
    // A whole struct is no variable of the graph, so there is nothing to say about it unless it is pinned.
    if (!pinned && variable === undefined) return;
    occurrences.push({ name, span, role, body: point.body, node: pointOf(point), variable, pinned });
    irOccurrences.push(occurrence);
  });
  const procedure: Procedure = {
    symbol: request.symbol,
    name: kind === 'function' ? name : undefined,
    span,
    parameterCount,
    locals: variables.locals,
    sites,
    statements: statements.map(({ span, point }) => ({ span, body: point.body, node: pointOf(point) })),
    occurrences,
    bodies: linkers.map((linker) => linker.finish()),
  };
  return {
    procedure,
    sourceFacts: {
      sites,
      statements,
      occurrences: irOccurrences.map((occurrence, index) => (occurrences[index].pinned ? NO_FACTS : occurrence)),
      untracked: stores.unjudged,
      shared: stores.shared,
      unneeded: stores.unneeded,
      repeated: repeatedStoresIn(request.definition),
      freeSignature: request.resolutions.get(name?.text ?? '')?.isOnlyCalled ? request.definition.plainHead : undefined,
    },
    occurrenceTypes: irOccurrences.map(({ place }) => place.type),
  };
}

// The members, globals, parameters and results that the project does not need. Each such member or global is one variable of
// the flow graph, which no store overwrites, so a fix finds the useless reads that have to go with a store.

import { memoize } from '../base/memo';
import type { Symbols, VariableId } from '../graph/variables';
import type { Definition, Place, Value } from '../ir/ir';
import { keysOfMembers } from '../ir/members';
import { operandsOf, rootOf, valuesOf } from '../ir/values';
import { parameterKey } from '../project/keys';
import type { Outside } from '../project/summary';
import type { LinkRequest } from './linked';

/** By key, whether text that this file's fixes cannot remove reads it all the same. */
export type Unneeded = ReadonlyMap<string, boolean>;

export const ALL_NEEDED: Unneeded = new Map();

export const unneededOf = memoize(({ unneeded, readElsewhere }: Outside): Unneeded => {
  const isRead = new Set(readElsewhere);
  return unneeded.length === 0 ? ALL_NEEDED : new Map(unneeded.map((key) => [key, isRead.has(key)]));
});

/** The part that bears on one definition. */
export function unneededIn(definition: Definition, all: Unneeded): Unneeded {
  const keys = all.size === 0 ? [] : keysIn(definition).filter((key) => all.has(key));
  return keys.length === 0 ? ALL_NEEDED : new Map(keys.map((key) => [key, all.get(key) as boolean]));
}

const keysIn = memoize(
  (definition: Definition): string[] => {
    const keys = new Set<string>();
    const visit = (value: Value): void => {
      if (value.kind === 'load') for (const key of keysAt(definition, value.place)) keys.add(key);
      operandsOf(value).forEach(visit);
    };
    for (const { instructions, terminator } of definition.bodies.flat()) {
      for (const each of [...instructions, terminator]) {
        valuesOf(each).forEach(visit);
        if (each.kind === 'assign') for (const key of keysAt(definition, each.place)) keys.add(key);
        if (each.kind !== 'call' || each.callee.kind !== 'declared') continue;
        for (const index of each.arguments.keys()) keys.add(parameterKey(each.callee.name, index));
      }
    }
    return [...keys];
  },
  { storeOnKey: true },
);

/** The global that a place lies in, and then its members, the outermost first. */
export function keysAt(definition: Definition, place: Place): readonly string[] {
  const global = globalAt(definition, place);
  return global === undefined ? keysOfMembers(place) : [global, ...keysOfMembers(place)];
}

function globalAt({ variables }: Definition, place: Place): string | undefined {
  const { entity } = variables[rootOf(place) ?? 0];
  return entity?.storage === 'external' ? entity.name : undefined;
}

export interface UnneededCell {
  readonly key: string;
  readonly id: VariableId;
  readonly isReadElsewhere: boolean;
}

export class UnneededCells {
  /** Those that the definition has asked for. */
  readonly all = new Map<string, UnneededCell>();

  constructor(
    private readonly request: LinkRequest,
    private readonly symbols: Symbols,
  ) {}

  readAt(place: Place): readonly UnneededCell[] {
    const { unneeded, definition } = this.request;
    return unneeded.size === 0 ? NONE : keysAt(definition, place).flatMap((key) => this.cellOf(key) ?? []);
  }

  /** One of those that go into a value. */
  readBy(value: Value): UnneededCell | undefined {
    if (this.request.unneeded.size === 0) return undefined;
    const own = value.kind === 'load' ? this.readAt(value.place).at(0) : undefined;
    return (
      own ??
      operandsOf(value)
        .map((operand) => this.readBy(operand))
        .find(Boolean)
    );
  }

  /** A member that holds the target may be read as a whole, or through a copy, so only the innermost counts. */
  storedAt(place: Place): UnneededCell | undefined {
    const { unneeded, definition } = this.request;
    if (unneeded.size === 0) return undefined;
    return this.cellOf(keysOfMembers(place).at(-1)) ?? this.cellOf(globalAt(definition, place));
  }

  private cellOf(key = ''): UnneededCell | undefined {
    const { unneeded, path } = this.request;
    const isReadElsewhere = unneeded.get(key);
    if (isReadElsewhere === undefined) return undefined;
    if (!this.all.has(key)) this.all.set(key, { key, id: this.symbols.idOf(`${path}:unneeded ${key}`), isReadElsewhere });
    return this.all.get(key);
  }
}

const NONE: readonly UnneededCell[] = [];

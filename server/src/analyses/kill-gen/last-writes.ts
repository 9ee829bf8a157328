// The forward problem behind reaching definitions and simple constants: each write leaves a tag on its variable,
// and a fact says that on some run the variable's last write left that tag.

import type { Edge, EdgeOf, Node, Procedure } from '../../graph/flow-graph';
import { FIRST_GLOBAL, isGlobal, type VariableId } from '../../graph/variables';
import { type BitSet, EMPTY, membersOf, setOf, subtract, union, unionOf } from '../../solver/bit-set';
import { obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import type { Flow } from '../control/flow';
import { isNamed } from '../control/routine';
import { type Effect, effectOf, IDENTITY } from './effect';
import { solveKillGen } from './framework';

/** Tags are compared by identity. Where a method gives undefined, the variable is left without a tag. */
export interface Tagging<Tag> {
  written(edge: EdgeOf<'assign'>, procedure: Procedure): Tag | undefined;
  /** The tag of a local when its procedure starts, and of a global when the program does. */
  initial(variable: VariableId, procedure: Procedure): Tag | undefined;
  /** The tags of the globals that a call writes, where this call is known more precisely than the callee's summary. */
  returned?(edge: EdgeOf<'call'>): ReadonlyMap<VariableId, Tag>;
  /** The variables that are asked about. By default, all. */
  concerns?(variable: VariableId, procedure: Procedure): boolean;
}

export interface LastWrites<Tag> {
  at(routine: number, node: Node): ReadonlyMap<VariableId, readonly Tag[]>;
  /** The part of `at` that needs no other thread to run in between. */
  directlyAt(routine: number, node: Node): ReadonlyMap<VariableId, readonly Tag[]>;
  /** The part of `at` that comes from edges that may run in parallel. */
  interferenceAt(routine: number, node: Node): ReadonlyMap<VariableId, readonly Tag[]>;
}

export function* lastWrites<Tag>(
  flows: readonly Flow[],
  start: string,
  tagging: Tagging<Tag>,
  solver = solveKillGen,
): Work<LastWrites<Tag>> {
  const facts = new TaggedFacts<Tag>();
  const writes = new Map<Edge | Procedure, Write<Tag>[]>();
  const concerns = (variable: VariableId, procedure: Procedure): boolean =>
    isNamed(procedure, variable) && (tagging.concerns?.(variable, procedure) ?? true);
  const note = (cause: Edge | Procedure, procedure: Procedure, variable: VariableId, tag: Tag | undefined): void => {
    obtain(writes, cause, () => []).push({ procedure, variable, tag });
    facts.declare(procedure, variable, tag);
  };

  const globals = new Set<VariableId>();
  for (const {
    routine: { procedure, isBranch },
    edges,
  } of flows) {
    for (const edge of edges) {
      if (edge.kind === 'call')
        for (const [variable, tag] of tagging.returned?.(edge) ?? []) note(edge, procedure, variable, tag);
      if (edge.kind !== 'assign' || !concerns(edge.target, procedure)) continue;
      note(edge, procedure, edge.target, tagging.written(edge, procedure));
      if (isGlobal(edge.target)) globals.add(edge.target);
    }
    if (isBranch) continue;
    for (const local of procedure.locals.keys()) {
      if (concerns(local, procedure)) note(procedure, procedure, local, tagging.initial(local, procedure));
    }
    yield;
  }
  const first = flows.find(({ routine }) => routine.key === start)?.routine.procedure;
  if (first) for (const global of globals) note(first, first, global, tagging.initial(global, first));
  facts.number();

  function effectOfWrites(cause: Edge | Procedure, overwrites: boolean, base: Effect = IDENTITY): Effect {
    const made = writes.get(cause) ?? [];
    if (made.length === 0 || base.kill === 'all') return base;
    const stale = overwrites ? unionOf(made.map((write) => facts.about(write))) : EMPTY;
    return effectOf(
      union(base.kill, stale),
      union(subtract(base.gen, stale), setOf(made.flatMap((write) => facts.idOf(write) ?? []))),
    );
  }

  const solved = yield* solver(
    {
      direction: 'forward',
      onWrite: (edge) => effectOfWrites(edge, edge.overwrites),
      atBoundary: (procedure) => effectOfWrites(procedure, false),
      atCall: (edge, effect) => effectOfWrites(edge, true, effect),
    },
    EMPTY,
    flows,
  );
  return {
    at: (routine, node) => facts.decode(flows[routine].routine.procedure, solved[routine].at(node)),
    directlyAt: (routine, node) => facts.decode(flows[routine].routine.procedure, solved[routine].direct(node)),
    interferenceAt: (routine, node) => facts.decode(flows[routine].routine.procedure, solved[routine].interferenceAt(node)),
  };
}

interface Write<Tag> {
  readonly procedure: Procedure;
  readonly variable: VariableId;
  readonly tag: Tag | undefined;
}

interface FactNumbering<Tag> {
  readonly variables: Map<VariableId, { readonly ids: Map<Tag, number>; all: BitSet }>;
  readonly facts: (readonly [VariableId, Tag])[];
}

/** Numbers pairs of a variable and a tag. Those of one variable lie together, which keeps its kill set small. */
class TaggedFacts<Tag> {
  private readonly numberings = new Map<Procedure | 'global', FactNumbering<Tag>>();

  declare(procedure: Procedure, variable: VariableId, tag: Tag | undefined): void {
    const { variables } = this.numberingOf(procedure, variable);
    const { ids } = obtain(variables, variable, () => ({ ids: new Map(), all: EMPTY }));
    if (tag !== undefined) ids.set(tag, 0);
  }

  number(): void {
    for (const [owner, { variables, facts }] of this.numberings) {
      for (const [variable, entry] of variables) {
        for (const tag of entry.ids.keys())
          entry.ids.set(tag, (owner === 'global' ? FIRST_GLOBAL : 0) + facts.push([variable, tag]) - 1);
        entry.all = setOf([...entry.ids.values()]);
      }
    }
  }

  idOf({ procedure, variable, tag }: Write<Tag>): number | undefined {
    return tag === undefined ? undefined : this.numberingOf(procedure, variable).variables.get(variable)?.ids.get(tag);
  }

  about({ procedure, variable }: Write<Tag>): BitSet {
    return this.numberingOf(procedure, variable).variables.get(variable)?.all ?? EMPTY;
  }

  decode(procedure: Procedure, set: BitSet): Map<VariableId, Tag[]> {
    const tags = new Map<VariableId, Tag[]>();
    for (const id of membersOf(set)) {
      const [variable, tag] = this.numberingOf(procedure, id).facts[id % FIRST_GLOBAL];
      obtain(tags, variable, () => []).push(tag);
    }
    return tags;
  }

  /** Facts, like variables, are global from `FIRST_GLOBAL` on. */
  private numberingOf(procedure: Procedure, variableOrFact: number): FactNumbering<Tag> {
    return obtain(this.numberings, isGlobal(variableOrFact) ? 'global' : procedure, () => ({ variables: new Map(), facts: [] }));
  }
}

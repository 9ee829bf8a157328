// Which assumptions a store's being useless rests on. The analysis makes all of them at once, so this picks those that bear on it.

import { obtain } from '../../base/collections';
import { memoize } from '../../base/memo';
import { assumedTypeOf, isDoubted } from '../../ir/assuming';
import { hasFileScope } from '../../ir/entity';
import type { Assign, Block, Definition, Instruction, Point, Value, Variable, VariableIndex } from '../../ir/ir';
import { operandsOf, rootOf, successorsOf, valuesOf } from '../../ir/values';
import type { LoweredFile } from './lower/lower-file';

const MOST_TOLD = 2;
/** Keeps a function with thousands of findings linear. */
const MOST_SEARCHED = 500;

/** A sentence. The definition is that of the file, with its doubts. */
export function assumptionsBehind(file: LoweredFile, definition: Definition, site: number): string {
  const store = indexOf(definition).stores.get(site);
  const near = store ? nearAssumptions(file, definition, store) : [];
  const clauses = [...new Set(near.length > 0 ? near : farAssumptions(file, definition))];
  const rest = clauses.length - MOST_TOLD;
  const told =
    clauses.slice(0, MOST_TOLD).join(', and that ') || "the headers and types that the program's other files lack are harmless";
  return `This assumes that ${told}${rest > 0 ? ` (and ${rest} more)` : ''}.`;
}

interface PlacedStore extends Point {
  readonly target: VariableIndex;
}

/** Those about the variables that the value gets into, and about the code that may run while one of them holds it. */
function nearAssumptions(file: LoweredFile, definition: Definition, store: PlacedStore): string[] {
  const { carriers, readers, later } = fateOf(store, definition);
  const own = [...carriers].flatMap((carrier) => [
    ...assumptionsAbout(file, definition.variables[carrier]),
    ...(indexOf(definition).captors.get(carrier) ?? []),
  ]);
  // Without any other reason, it is a jump that keeps the value alive.
  return [...own, ...(own.length + readers.length > 0 ? readers : later).map(({ doubt }) => doubt)];
}

/** The variables that the value gets into, the doubted blocks after the store, and those of them that may read it. */
const fateOf = memoize((store: PlacedStore, definition: Definition) => {
  const { flowsTo } = indexOf(definition);
  const carriers = new Set([store.target]);
  for (const carrier of carriers)
    if (carriers.size < MOST_SEARCHED) for (const next of flowsTo.get(carrier) ?? []) carriers.add(next);
  const later = doubtedBlocksAfter(definition, store, false);
  const whileInTarget = new Set(doubtedBlocksAfter(definition, store, true));
  const readers = later.filter((block) =>
    variablesReadIn(block).some((variable) => (variable === store.target ? whileInTarget.has(block) : carriers.has(variable))),
  );
  return { carriers, readers, later };
});

/** The value passes through a call or a static, so the doubt lies in another function. */
function farAssumptions(file: LoweredFile, own: Definition): string[] {
  const { definitions } = file.unit;
  const { names } = indexOf(own);
  const related = definitions.filter((other) => other === own || [...indexOf(other).names].some((name) => names.has(name)));
  const allOf = (some: readonly Definition[]): string[] =>
    some.flatMap(({ variables, bodies }) => [
      ...variables.flatMap((variable) => assumptionsAbout(file, variable)),
      ...bodies.flatMap((blocks) => blocks.filter(isDoubted).map(({ doubt }) => doubt)),
    ]);
  const aboutFunction = own.name ? assumptionsAboutName(file, own.name.text) : [];
  const nearer = [...aboutFunction, ...allOf(related)];
  return nearer.length > 0 ? nearer : allOf(definitions);
}

function assumptionsAbout(file: LoweredFile, { entity }: Variable): string[] {
  if (!entity) return [];
  const type = assumedTypeOf(entity);
  return [
    ...(type ? [`the undeclared type '${type}' is plain data, and not volatile`] : []),
    ...(hasFileScope(entity) ? assumptionsAboutName(file, entity.name) : []),
  ];
}

function assumptionsAboutName({ parsed, unit }: LoweredFile, name: string): string[] {
  const [first, ...others] = parsed.missingHeaders;
  const clauses = [...(doubtedMentionsIn(unit).get(name) ?? [])];
  if (first)
    clauses.push(`the missing header "${first.name}"${others.length > 0 ? ', like the others,' : ''} does not use '${name}'`);
  if (unit.scope.isMentionedInDeadText?.(name)) clauses.push(`the text under #if 0 that names '${name}' stays switched off`);
  return clauses;
}

/** Nearest first. With `endsAtOverwrite`, a path ends at the next store to all of the target. */
function doubtedBlocksAfter({ bodies }: Definition, store: PlacedStore, endsAtOverwrite: boolean): (Block & { doubt: string })[] {
  const blocks = bodies[store.body];
  const successors = (block: number, from: number): readonly number[] => {
    const { instructions, terminator, doubt } = blocks[block];
    const isOverwritten = instructions.some(
      (each, index) => index >= from && each.kind === 'assign' && each.overwrites && isWhole(each, store.target),
    );
    return endsAtOverwrite && isOverwritten && doubt === undefined ? [] : successorsOf(terminator);
  };
  const reached = new Set(successors(store.block, store.index + 1));
  for (const block of reached) if (reached.size < MOST_SEARCHED) for (const next of successors(block, 0)) reached.add(next);
  return [...reached].map((block) => blocks[block]).filter(isDoubted);
}

const isWhole = ({ place }: Assign, variable: VariableIndex): boolean => place.kind === 'variable' && place.variable === variable;

const variablesReadIn = ({ instructions, terminator }: Block): VariableIndex[] =>
  [...instructions, terminator].flatMap(valuesOf).flatMap(variablesIn);

function variablesIn(value: Value): VariableIndex[] {
  const own = value.kind === 'load' || value.kind === 'address' ? rootOf(value.place) : undefined;
  return [...(own === undefined ? [] : [own]), ...operandsOf(value).flatMap(variablesIn)];
}

interface Index {
  /** By site. */
  readonly stores: Map<number, PlacedStore>;
  /** For each variable, those that are assigned from it. */
  readonly flowsTo: Map<VariableIndex, VariableIndex[]>;
  /** For each variable, the doubts of the code that may keep its address. */
  readonly captors: Map<VariableIndex, string[]>;
  /** Its own name, and those of its callees and statics. */
  readonly names: Set<string>;
  /** The file-scope names that doubted code uses, each with the doubt. */
  readonly mentions: [string, string][];
}

const indexOf = memoize(({ name, variables, bodies }: Definition): Index => {
  const names = new Set([name?.text, ...variables.map(({ key }) => key)].filter((each) => each !== undefined));
  const found: Index = { stores: new Map(), flowsTo: new Map(), captors: new Map(), names, mentions: [] };
  bodies.forEach((blocks, body) =>
    blocks.forEach(({ instructions, doubt }, block) =>
      instructions.forEach((instruction, index) => {
        if (instruction.kind === 'call' && instruction.callee.kind === 'declared') names.add(instruction.callee.name);
        if (doubt !== undefined) return noteDoubted(found, variables, instruction, doubt);
        const target = instruction.kind === 'assign' ? rootOf(instruction.place) : undefined;
        if (instruction.kind !== 'assign' || target === undefined) return;
        if (instruction.site !== undefined) found.stores.set(instruction.site, { body, block, index, target });
        for (const source of variablesIn(instruction.value)) obtain(found.flowsTo, source, () => []).push(target);
      }),
    ),
  );
  return found;
});

function noteDoubted(
  { captors, mentions }: Index,
  variables: readonly Variable[],
  instruction: Instruction,
  doubt: string,
): void {
  const { captures, names } = instruction.kind === 'opaque' ? instruction : { captures: [], names: [] };
  for (const variable of captures) obtain(captors, variable, () => []).push(doubt);
  const keys = [...captures, ...valuesOf(instruction).flatMap(variablesIn)].flatMap((variable) => variables[variable].key ?? []);
  for (const name of names === 'anything' ? keys : [...keys, ...names]) mentions.push([name, doubt]);
}

const doubtedMentionsIn = memoize(({ definitions }: LoweredFile['unit']) => {
  const doubts = new Map<string, Set<string>>();
  for (const definition of definitions)
    for (const [name, doubt] of indexOf(definition).mentions) obtain(doubts, name, () => new Set<string>()).add(doubt);
  return doubts;
});

// The facts of all files in one table, where the keys that a file hides are told apart from their namesakes.

import { obtain } from '../base/collections';
import type { Work } from '../base/work';
import { reach } from '../solver/search';
import { functionOf, isLocal, isMember, isQualified, nameOf, ownerOf, qualified } from './keys';
import { type Facts, type Relation, RELATIONS } from './summary';

type Having<Shape> = { [Name in Relation]: (typeof RELATIONS)[Name] extends Shape ? Name : never }[Relation];

export class Graph {
  private readonly edges = new Map<string, Set<string>>();

  add(from: string, to: string): void {
    obtain(this.edges, from, () => new Set()).add(to);
  }

  readonly after = (from: string): Iterable<string> => this.edges.get(from) ?? [];

  get starts(): Iterable<string> {
    return this.edges.keys();
  }

  *pairs(): Generator<[string, string]> {
    for (const [from, all] of this.edges) for (const to of all) yield [from, to];
  }
}

export class Relations {
  private readonly graphs = new Map<Relation, Graph>();
  /** For each entry, the numbers of the files that have it. */
  private readonly owners = new Map<Relation, Map<string, number[]>>();
  private readonly hidden: ReadonlySet<string>[] = [];

  static *of(files: readonly Facts[]): Work<Relations> {
    const relations = new Relations();
    for (const facts of files) {
      relations.add(facts);
      yield;
    }
    relations.expandUnseenMacros();
    return relations;
  }

  graph(relation: Having<'two keys'>): Graph {
    return obtain(this.graphs, relation, () => new Graph());
  }

  table(relation: Having<'key' | 'word'>): Map<string, number[]> {
    return obtain(this.owners, relation, () => new Map());
  }

  /** Whether some file that can name the key has its name among those words. */
  isNamedIn(relation: Having<'word'>, key: string): boolean {
    const files = this.table(relation).get(nameOf(key));
    if (isQualified(key)) return files?.some((file) => key.endsWith(qualified('', file))) === true;
    return files !== undefined || (relation === 'unparsedWords' && mayBePasted(nameOf(key), this.table(relation)));
  }

  /** Only a library's header declares the function or the variable, so the project's definition may be a hook or a mock. */
  mayBeOfLibrary(key: string): boolean {
    const owner = functionOf(key);
    return this.table('sharesWithHeader').has(owner) && !this.table('inHeader').has(owner);
  }

  undefinedMembersIn(relation: 'reads' | 'stores'): string[] {
    return [...this.table(relation).keys()].filter((key) => isMember(key) && !this.table('defines').has(key));
  }

  /** What a key of one file is called here. */
  keyIn(file: number, key: string): string {
    return isLocal(key) || this.hidden[file].has(ownerOf(key)) ? qualified(key, file) : key;
  }

  /** Where a macro is used by text that is not parsed, or that lacks its definition, its body is text that is not parsed. */
  private expandUnseenMacros(): void {
    const [unparsed, bodies] = [this.table('unparsedWords'), this.graph('expands')];
    const used = [...unparsed.keys(), ...this.table('mayBeMacros').keys()];
    for (const word of reach(
      used.flatMap((macro) => [...bodies.after(macro)]),
      bodies.after,
    ))
      obtain(unparsed, word, () => []);
  }

  private add(facts: Facts): void {
    const file = this.hidden.push(new Set(facts.hides)) - 1;
    for (const [relation, entries] of Object.entries(facts)) {
      const shape = RELATIONS[relation as Relation];
      if (shape === 'two keys') {
        const graph = this.graph(relation as Having<'two keys'>);
        for (const entry of entries) {
          const space = entry.indexOf(' ');
          graph.add(this.keyIn(file, entry.slice(0, space)), this.keyIn(file, entry.slice(space + 1)));
        }
      } else {
        const table = this.table(relation as Having<'key' | 'word'>);
        for (const entry of entries) obtain(table, shape === 'key' ? this.keyIn(file, entry) : entry, () => []).push(file);
      }
    }
  }
}

/** Whether a macro can make the name of two words, as it does of `field_ ## size` or `size ## _max`. */
function mayBePasted(name: string, words: ReadonlyMap<string, unknown>): boolean {
  const isJoint = (at: number): boolean => words.has(name.slice(0, at)) && words.has(name.slice(at));
  for (let at = name.indexOf('_'); at >= 0; at = name.indexOf('_', at + 1)) if (isJoint(at) || isJoint(at + 1)) return true;
  return false;
}

// Links the IR of a program's files into a flow graph, again and again, and redoes only what an edit has made stale.

import { obtain, sameElements } from '../base/collections';
import { memoize } from '../base/memo';
import { sameData } from '../base/same-data';
import type { Work } from '../base/work';
import type { Procedure, Program } from '../graph/flow-graph';
import { Symbols } from '../graph/variables';
import type { Definition } from '../ir/ir';
import { analyseMemory, type Memory } from '../memory/escape';
import type { NameUse } from '../memory/summary';
import { type FileSummary, ProgramUsage, type Usage } from '../memory/usage';
import { type Global, type Linked, linkDefinition } from './linked';
import { isCallback, type Resolution, resolve } from './resolution';
import { type Callee, START, SyntheticProcedures } from './synthetic';

export interface Unit extends Omit<FileSummary, 'summaries'> {
  /** A definition that an edit has left alone is the same object as before. It belongs to one unit of one linker. */
  readonly definitions: readonly Definition[];
}

export interface LinkedProgram {
  readonly program: Program;
  /** For each unit, one for each of its definitions. */
  readonly units: readonly (readonly Linked[])[];
  /** Nothing was pinned or approximated. */
  readonly isExact: boolean;
}

/** What is kept for a definition between edits. */
interface Cached {
  readonly memory: Memory;
  /** The keys whose resolutions linking reads. */
  readonly dependencies: readonly string[];
  last?: { readonly linked: Linked; readonly symbol: string; readonly resolutions: readonly Resolution[]; names: Names };
}

const cachedFor = memoize(
  (definition: Definition): Cached => {
    const memory = analyseMemory(definition);
    return { memory, dependencies: memory.summary.uses.filter(needsResolution).map(({ key }) => key), last: undefined };
  },
  { storeOnKey: true },
);

const needsResolution = ({ variable, isDefined, arity, isSpawned }: NameUse): boolean =>
  variable !== undefined || isDefined || isSpawned || arity !== undefined;

/** How many variables and occurrences are analysed or linked between two pauses. */
const WORK_PER_PAUSE = 1500;

export class Linker {
  private readonly symbols = new Symbols();
  private readonly synthetic = new SyntheticProcedures();
  private names: Names | undefined = undefined;
  private work = 0;

  *link(units: readonly Unit[], wholeProgram: boolean): Work<LinkedProgram> {
    const files: FileSummary[] = [];
    for (const { definitions, ...file } of units) {
      for (const definition of definitions) if (!cachedFor(definition).last && this.isTimeToPause(definition)) yield;
      files.push({ ...file, summaries: definitions.map((definition) => cachedFor(definition).memory.summary) });
    }
    const names = (this.names = this.names?.holdsFor(files, wholeProgram) ? this.names : new Names(files, wholeProgram));

    const gathered = new Gathered();
    const linked: Linked[][] = [];
    for (const [file, unit] of units.entries()) linked.push(yield* this.linkUnit(unit, file, names, gathered));
    const procedures = gathered.procedures.concat(this.synthetic.build(gathered));
    const threadLocals = new Set(gathered.globals.filter(({ isThreadLocal }) => isThreadLocal).map(({ variable }) => variable));
    return {
      program: { procedures, start: START, threadLocals: [...threadLocals] },
      units: linked,
      isExact: names.usage.hazards.size === 0 && linked.every((unit) => unit.every(({ pins }) => !pins.some(Boolean))),
    };
  }

  private *linkUnit({ path, definitions }: Unit, file: number, names: Names, gathered: Gathered): Work<Linked[]> {
    const linked: Linked[] = [];
    for (const definition of definitions) {
      const cached = cachedFor(definition);
      const { memory, dependencies } = cached;
      const owner =
        definition.kind !== 'unparsed' && definition.name ? names.usage.usages[file].get(definition.name.text) : undefined;
      const symbol = owner ? gathered.symbolFor(owner, definition) : '';
      if (cached.last?.names !== names || cached.last.symbol !== symbol) {
        const resolutions = dependencies.map((key) => names.resolve(file, key));
        if (cached.last?.symbol !== symbol || !sameData(cached.last.resolutions, resolutions)) {
          const byKey = new Map(dependencies.map((key, index) => [key, resolutions[index]]));
          const request = { definition, memory, path, resolutions: byKey, symbol };
          cached.last = { linked: linkDefinition(request, this.symbols), symbol, resolutions, names };
          if (this.isTimeToPause(definition)) yield;
        }
        cached.last.names = names;
      }
      linked.push(cached.last.linked);
      gathered.add(cached.last.linked, owner);
    }
    return linked;
  }

  private isTimeToPause({ variables, occurrences }: Definition): boolean {
    this.work += variables.length + occurrences.length;
    if (this.work < WORK_PER_PAUSE) return false;
    this.work = 0;
    return true;
  }
}

/** The meanings of the names. They rest on the files' summaries alone, so they hold for as long as those are equal. */
class Names {
  readonly usage: ProgramUsage;
  private readonly resolutions = new Map<Usage, Resolution>();

  constructor(
    private readonly files: readonly FileSummary[],
    private readonly wholeProgram: boolean,
  ) {
    this.usage = new ProgramUsage(files, wholeProgram);
  }

  holdsFor(files: readonly FileSummary[], wholeProgram: boolean): boolean {
    return wholeProgram === this.wholeProgram && sameElements(files, this.files, sameData);
  }

  resolve(file: number, key: string): Resolution {
    const { usages, hazards } = this.usage;
    return obtain(this.resolutions, usages[file].get(key) as Usage, (usage) => resolve(usage, hazards));
  }
}

/** What the linked definitions add up to. */
class Gathered {
  readonly procedures: Procedure[] = [];
  readonly globals: Global[] = [];
  readonly initializers: string[] = [];
  readonly escaping: Callee[] = [];
  readonly threads: Callee[] = [];
  main?: Callee;
  private readonly owned = new Map<Usage, number>();

  /** A name may own several procedures, as where it is defined twice. */
  symbolFor(owner: Usage, { kind }: Definition): string {
    const ordinal = this.owned.get(owner) ?? 0;
    this.owned.set(owner, ordinal + 1);
    return kind === 'function' && ordinal === 0
      ? owner.symbol
      : `${owner.symbol}${kind === 'function' ? '' : '='}${ordinal > 0 ? `#${ordinal}` : ''}`;
  }

  add({ code, globals }: Linked, owner: Usage | undefined): void {
    for (const global of globals) this.globals.push(global);
    if (!code) return;
    const { procedure } = code;
    this.procedures.push(procedure);
    if (!procedure.name) return void this.initializers.push(procedure.symbol);
    if (owner && isCallback(owner)) this.escaping.push(procedure);
    if (owner?.isSpawned) this.threads.push(procedure);
    if (procedure.symbol === 'main') this.main = procedure;
  }
}

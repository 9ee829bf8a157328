// Links the IR of a program's files into a flow graph, again and again, and redoes only what an edit has made stale.

import { obtain, sameElements } from '../base/collections';
import { memoize } from '../base/memo';
import { sameData } from '../base/same-data';
import type { Work } from '../base/work';
import type { Procedure, Program } from '../graph/flow-graph';
import { Symbols } from '../graph/variables';
import { assuming } from '../ir/assuming';
import type { Definition, Site } from '../ir/ir';
import { memoryOf, type Memory } from '../memory/escape';
import type { NameUse, Summary } from '../memory/summary';
import { type FileSummary, ProgramUsage, type Usage } from '../memory/usage';
import { resultKey } from '../project/keys';
import type { Outside } from '../project/summary';
import { assumingFile, hasDoubts } from './assuming-units';
import { type Global, type Linked, linkDefinition } from './linked';
import { parameterEffects } from './parameters';
import { isCallback, type Resolution, resolve } from './resolution';
import { type EntryPoint, START, SyntheticProcedures } from './synthetic';
import { ALL_NEEDED, type Unneeded, unneededIn, unneededOf } from './unneeded';

export interface Unit extends Omit<FileSummary, 'summaries'> {
  /** A definition that an edit has left alone is the same object as before. It belongs to one unit of one linker. */
  readonly definitions: readonly Definition[];
  readonly outside?: Outside;
}

export interface LinkedProgram {
  readonly program: Program;
  /** For each unit, one for each of its definitions. */
  readonly units: readonly (readonly Linked[])[];
  /** Nothing was pinned or approximated. */
  readonly isExact: boolean;
  /** The program if every doubt is unfounded, where that is another. Its procedures have the same symbols and sites. */
  readonly assuming?: LinkedProgram;
}

/** The cautious link allows for every doubt, and the assuming one for none. */
type Stance = 'cautious' | 'assuming';

/** What is kept for a definition between edits. */
interface Cached extends Record<Stance, LastLink | undefined> {
  readonly memory: Memory;
  /** The keys whose resolutions linking reads. */
  readonly dependencies: readonly string[];
  /** Its code is all parsed, and each of its stores can be judged. */
  readonly isAllSeen: boolean;
}

interface LastLink {
  readonly linked: Linked;
  readonly symbol: string;
  readonly resolutions: readonly Resolution[];
  readonly unneeded: Unneeded;
  readonly names: Names;
}

const cachedFor = memoize(
  (definition: Definition): Cached => {
    const memory = memoryOf(definition);
    return {
      memory,
      dependencies: memory.summary.uses.filter(needsResolution).map(({ key }) => key),
      isAllSeen: definition.kind !== 'unparsed' && !definition.sites.some(isUnjudged),
      cautious: undefined,
      assuming: undefined,
    };
  },
  { storeOnKey: true },
);

const isUnjudged = ({ kind, isInMacro, isInseparable }: Site): boolean =>
  kind === 'assignment' && Boolean(isInMacro || isInseparable);

const assumingOf = memoize(assuming, { storeOnKey: true });

const needsResolution = ({ variable, isDefined, arity, isSpawned }: NameUse): boolean =>
  variable !== undefined || isDefined || isSpawned || arity !== undefined;

/** How many variables and occurrences are analysed or linked between two pauses. */
const WORK_PER_PAUSE = 1500;

export class Linker {
  private readonly symbols = new Symbols();
  private readonly synthetic: Record<Stance, SyntheticProcedures>;
  private readonly names: Record<Stance, Names | undefined> = { cautious: undefined, assuming: undefined };
  private work = 0;

  constructor() {
    const cautious = new SyntheticProcedures();
    this.synthetic = { cautious, assuming: new SyntheticProcedures(cautious) };
  }

  *link(units: readonly Unit[], wholeProgram: boolean, skipsAssumptions = false): Work<LinkedProgram> {
    const files: FileSummary[] = [];
    const unneeded: Unneeded[] = [];
    for (const { definitions, outside, ...file } of units) {
      files.push({ ...file, summaries: yield* this.summariesOf(definitions, 'cautious') });
      unneeded.push(outside ? unneededOf(outside) : ALL_NEEDED);
    }
    const definitions = units.map((unit) => unit.definitions);
    const cautious = yield* this.linkAll(files, definitions, unneeded, wholeProgram, 'cautious');
    const isDoubted = (definition: Definition): boolean => assumingOf(definition) !== definition;
    if (!this.names.cautious?.hasDoubts() && !definitions.some((unit) => unit.some(isDoubted))) return cautious;
    if (skipsAssumptions) return { ...cautious, isExact: false };

    const assumed = definitions.map((unit) => unit.map((definition) => assumingOf(definition)));
    const assumedFiles: FileSummary[] = [];
    for (const [index, file] of files.entries())
      assumedFiles.push(assumingFile(file, yield* this.summariesOf(assumed[index], 'assuming')));
    const second = yield* this.linkAll(assumedFiles, assumed, unneeded, wholeProgram, 'assuming');
    const isSame = sameElements(second.program.procedures, cautious.program.procedures, Object.is);
    return { ...cautious, isExact: false, assuming: isSame ? undefined : second };
  }

  private *summariesOf(definitions: readonly Definition[], stance: Stance): Work<Summary[]> {
    for (const definition of definitions) if (!cachedFor(definition)[stance] && this.isTimeToPause(definition)) yield;
    return definitions.map((definition) => cachedFor(definition).memory.summary);
  }

  private *linkAll(
    files: readonly FileSummary[],
    units: readonly (readonly Definition[])[],
    unneeded: readonly Unneeded[],
    wholeProgram: boolean,
    stance: Stance,
  ): Work<LinkedProgram> {
    const known = this.names[stance];
    const names = (this.names[stance] = known?.holdsFor(files, wholeProgram) ? known : new Names(files, wholeProgram));
    const gathered = new Gathered();
    const linked: Linked[][] = [];
    for (const [file, definitions] of units.entries())
      linked.push(
        yield* this.linkUnit(definitions, { file, path: files[file].path, names, stance, unneeded: unneeded[file] }, gathered),
      );
    const procedures = gathered.procedures.concat(this.synthetic[stance].build(gathered));
    const threadLocals = new Set(gathered.globals.filter(({ isThreadLocal }) => isThreadLocal).map(({ variable }) => variable));
    const isExact = ({ pins, definition }: Linked): boolean => !pins.some(Boolean) && cachedFor(definition).isAllSeen;
    return {
      program: { procedures, start: START, threadLocals: [...threadLocals] },
      units: linked,
      isExact: names.usage.hazards.size === 0 && linked.every((unit) => unit.every(isExact)),
    };
  }

  private *linkUnit(
    definitions: readonly Definition[],
    { file, path, names, stance, unneeded: inFile }: UnitLink,
    gathered: Gathered,
  ): Work<Linked[]> {
    const linked: Linked[] = [];
    for (const definition of definitions) {
      const cached = cachedFor(definition);
      const { memory, dependencies } = cached;
      const owner =
        definition.kind !== 'unparsed' && definition.name ? names.usage.usages[file].get(definition.name.text) : undefined;
      const symbol = owner ? gathered.symbolFor(owner, definition) : '';
      let last = cached[stance];
      const unneeded = unneededIn(definition, inFile);
      if (last?.names !== names || last.symbol !== symbol || (last.unneeded !== unneeded && !sameData(last.unneeded, unneeded))) {
        const resolutions = dependencies.map((key) => names.resolve(file, key));
        // Both links share a procedure wherever they can, so that it is analysed once.
        const known = [cached.cautious, cached.assuming].find(
          (each) => each?.symbol === symbol && sameData([each.resolutions, each.unneeded], [resolutions, unneeded]),
        );
        const link = (): Linked => {
          const byKey = new Map(dependencies.map((key, index) => [key, resolutions[index]]));
          return linkDefinition({ definition, memory, path, resolutions: byKey, unneeded, symbol }, this.symbols);
        };
        last = cached[stance] = { linked: known?.linked ?? link(), symbol, resolutions, unneeded, names };
        if (!known && this.isTimeToPause(definition)) yield;
      }
      linked.push(last.linked);
      gathered.add(last.linked, owner, inFile);
    }
    return linked;
  }

  private isTimeToPause({ variables, occurrences, sites }: Definition): boolean {
    this.work += variables.length + Math.max(occurrences.length, sites.length);
    if (this.work < WORK_PER_PAUSE) return false;
    this.work = 0;
    return true;
  }
}

interface UnitLink {
  readonly file: number;
  readonly path: string;
  readonly names: Names;
  readonly stance: Stance;
  readonly unneeded: Unneeded;
}

/** The meanings of the names. They rest on the files' summaries alone, so they hold for as long as those are equal. */
class Names {
  readonly usage: ProgramUsage;
  private readonly resolutions = new Map<Usage, Resolution>();
  private readonly effects = memoize(() => parameterEffects(this.files, this.usage));
  readonly hasDoubts = memoize(() => this.files.some(hasDoubts));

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
    return obtain(this.resolutions, usages[file].get(key) as Usage, (usage) => resolve(usage, hazards, this.effects()));
  }
}

/** What the linked definitions add up to. */
class Gathered {
  readonly procedures: Procedure[] = [];
  readonly globals: Global[] = [];
  readonly initializers: string[] = [];
  readonly escaping: EntryPoint[] = [];
  readonly threads: EntryPoint[] = [];
  main?: EntryPoint;
  private readonly owned = new Map<Usage, number>();

  /** A name may own several procedures, as where it is defined twice. */
  symbolFor(owner: Usage, { kind }: Definition): string {
    const ordinal = this.owned.get(owner) ?? 0;
    this.owned.set(owner, ordinal + 1);
    return kind === 'function' && ordinal === 0
      ? owner.symbol
      : `${owner.symbol}${kind === 'function' ? '' : '='}${ordinal > 0 ? `#${ordinal}` : ''}`;
  }

  add({ code, globals }: Linked, owner: Usage | undefined, unneeded: Unneeded): void {
    for (const global of globals) this.globals.push(global);
    if (!code) return;
    const { procedure } = code;
    this.procedures.push(procedure);
    if (!procedure.name) return void this.initializers.push(procedure.symbol);
    const isResultUnneeded = unneeded.size > 0 && unneeded.has(resultKey(procedure.name.text));
    if (owner && isCallback(owner)) this.escaping.push(isResultUnneeded ? { ...procedure, isResultUnneeded } : procedure);
    if (owner?.isSpawned) this.threads.push(procedure);
    if (procedure.symbol === 'main') this.main = procedure;
  }
}

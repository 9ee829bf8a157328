import { memoize } from '../../../base/memo';
import type { Procedure } from '../../../graph/flow-graph';
import { Symbols } from '../../../graph/variables';
import { obtain } from '../../../base/collections';
import type { Work } from '../../../base/work';
import type { Source, Translation } from '../../language';
import type { Item, ParsedFile } from '../syntax/ast';
import type { Draft, NameUse } from '../lower/draft';
import { lowerItem } from '../lower/lower-item';
import { type Global, linkDraft, type Linked } from './link-draft';
import { isCallback, type Name, Names, type Resolution, type Usage } from './names';
import { type Callee, START, SyntheticProcedures } from './synthetic';
import { type LinkedFile, translationOf } from './translation';

export interface ParsedSource {
  readonly source: Source;
  readonly parsed: ParsedFile;
}

/** A draft, and the last result of linking it. */
interface Entry {
  readonly draft: Draft;
  /** In the order of `Draft.names`. */
  readonly names: readonly Name[];
  /** The names whose resolutions linking reads. */
  readonly dependencies: readonly Name[];
  readonly owner?: Name;
  last?: Linking;
}

interface Linking {
  readonly linked: Linked;
  readonly ordinal: number;
  /** One for each dependency. */
  readonly resolutions: readonly Resolution[];
  /** The last that were seen to give these. */
  names: Names;
}

/** An item belongs to one file of one front end, and so to one linker. */
const entriesOfItems = memoize((_item: Item): { entries?: readonly Entry[] } => ({}), { storeOnKey: true });

interface LoweredFile extends ParsedSource {
  readonly path: string;
  readonly drafts: readonly Entry[];
  /** One for each draft. */
  readonly offsets: readonly number[];
}

/** How many tokens are lowered or linked between two pauses. */
const TOKENS_PER_STEP = 5000;

/** Turns parsed files into a program, again and again, and redoes only what an edit made stale. */
export class Linker {
  private readonly symbols = new Symbols();
  private readonly synthetic = new SyntheticProcedures();
  private readonly namesByPath = new Map<string, Map<string, Name>>();
  private names: Names | undefined = undefined;
  private tokensSincePause = 0;

  *link(sources: readonly ParsedSource[], wholeProgram: boolean): Work<Translation> {
    const lowered: LoweredFile[] = [];
    for (const source of sources) lowered.push(yield* this.lower(source));
    const names = (this.names = this.names?.holdsFor(lowered, wholeProgram) ? this.names : new Names(lowered, wholeProgram));
    const gathered = new Gathered();
    const files: LinkedFile[] = [];
    for (const [index, file] of lowered.entries()) files.push(yield* this.linkFile(file, index, names, gathered));

    const procedures = gathered.procedures.concat(this.synthetic.build(gathered));
    const threadLocals = new Set(gathered.globals.filter(({ isThreadLocal }) => isThreadLocal).map(({ variable }) => variable));
    return translationOf(
      { procedures, start: START, threadLocals: [...threadLocals] },
      files,
      names.isExact && !gathered.hasPins,
    );
  }

  private *lower({ source, parsed }: ParsedSource): Work<LoweredFile> {
    const { path } = source;
    const names = obtain(this.namesByPath, path, () => new Map());
    const drafts: Entry[] = [];
    const offsets: number[] = [];
    for (const { item, offset } of parsed.refusals.length === 0 && !parsed.isCxx ? parsed.items : []) {
      const lowered = entriesOfItems(item);
      if (!lowered.entries) {
        lowered.entries = lowerItem(item).map((draft) => entryOf(draft, path, names));
        if (this.isTimeToPause(item)) yield;
      }
      for (const entry of lowered.entries) {
        drafts.push(entry);
        offsets.push(offset);
      }
    }
    return { source, parsed, path, drafts, offsets };
  }

  private *linkFile(
    { source, parsed, path, drafts, offsets }: LoweredFile,
    file: number,
    names: Names,
    gathered: Gathered,
  ): Work<LinkedFile> {
    const linkedDrafts: Linked[] = [];
    for (const entry of drafts) {
      const usage = entry.owner && names.usageOf(file, entry.owner);
      const ordinal = usage ? gathered.nextOrdinal(usage) : 0;
      let { last } = entry;
      if (last?.ordinal !== ordinal || !stillHolds(last, entry, names, file)) {
        const { draft, dependencies } = entry;
        const resolutions = dependencies.map((name) => names.resolve(file, name));
        const byKey = new Map(dependencies.map(({ key }, index) => [key, resolutions[index]]));
        const symbol = `${usage?.symbol}${draft.definition.kind === 'function' ? '' : '='}${ordinal > 0 ? `#${ordinal}` : ''}`;
        last = entry.last = {
          names,
          resolutions,
          ordinal,
          linked: linkDraft({ draft, path, resolutions: byKey, symbol }, this.symbols),
        };
        if (this.isTimeToPause(draft.item)) yield;
      }
      last.names = names;
      linkedDrafts.push(last.linked);
      gathered.add(last.linked, usage);
    }
    return { source, parsed, drafts: linkedDrafts, offsets };
  }

  private isTimeToPause({ tokens }: Item): boolean {
    this.tokensSincePause += tokens.length;
    if (this.tokensSincePause < TOKENS_PER_STEP) return false;
    this.tokensSincePause = 0;
    return true;
  }
}

/** What the linked drafts add up to. */
class Gathered {
  readonly procedures: Procedure[] = [];
  readonly globals: Global[] = [];
  readonly initializers: string[] = [];
  readonly escaping: Callee[] = [];
  readonly threads: Callee[] = [];
  main?: Callee;
  hasPins = false;
  private readonly owned = new Map<Usage, number>();

  /** Numbers the procedures that a name owns. */
  nextOrdinal(owner: Usage): number {
    const ordinal = this.owned.get(owner) ?? 0;
    this.owned.set(owner, ordinal + 1);
    return ordinal;
  }

  add({ procedure, globals, hasPins }: Linked, owner: Usage | undefined): void {
    this.hasPins ||= hasPins;
    for (const global of globals) this.globals.push(global);
    if (!procedure) return;
    this.procedures.push(procedure);
    if (!procedure.name) {
      this.initializers.push(procedure.symbol);
      return;
    }
    if (owner && isCallback(procedure.name.text, owner)) this.escaping.push(procedure);
    if (owner?.isSpawned) this.threads.push(procedure);
    if (procedure.symbol === 'main') this.main = procedure;
  }
}

function stillHolds(last: Linking, { dependencies }: Entry, names: Names, file: number): boolean {
  return (
    last.names === names || last.resolutions.every((resolution, index) => resolution === names.resolve(file, dependencies[index]))
  );
}

function entryOf(draft: Draft, path: string, names: Map<string, Name>): Entry {
  const nameOf = (key: string): Name => obtain(names, key, () => ({ key, index: names.size, internalSymbol: `${path}:${key}` }));
  const isDependency = ({ variable, isDefined, arity, isSpawned }: NameUse): boolean =>
    variable !== undefined || isDefined || isSpawned || arity !== undefined;
  return {
    draft,
    names: draft.names.map(({ key }) => nameOf(key)),
    dependencies: draft.names.filter(isDependency).map(({ key }) => nameOf(key)),
    owner: draft.code && nameOf(draft.code.owner),
  };
}

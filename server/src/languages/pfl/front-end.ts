// PFL's front end. Text is cut into items, each item is parsed and lowered on its own, and only linking sees them all.

import { memoize, memoizeWork } from '../../base/memo';
import type { Procedure } from '../../graph/flow-graph';
import { NO_SOURCE_FACTS } from '../../graph/source-facts';
import { Symbols, type VariableId } from '../../graph/variables';
import type { Work } from '../../base/work';
import type { FrontEnd, Language, Source, TranslatedFile, Translation } from '../language';
import { loadParser, type TreeSitterParser } from '../tree-sitter';
import { IncrementalReader } from './incremental-reader';
import type { ParsedItem } from './item';
import { link, type LinkedProgram } from './link';
import { lower, type LoweredItem } from './lower';
import { Remover } from './remove';
import { START, type StartPlan, startProcedures } from './start';
import { structureOf } from './structure/structure';
import { commentsIn } from './syntax/tokens';
import { MAIN } from './syntax/tree';
import { translatedFile } from './translated-file';
import type { PlacedItem, Version } from './version';

export const pfl: Language = {
  id: 'pfl',
  extensions: ['.pfl'],
  reportsUnsetOn: 'some run',
  reportsConstantsIn: 'every read',
  comments: { spansIn: commentsIn, lineOf: (words) => `// ${words}` },
  async load(host) {
    const parser = await loadParser(host, 'pfl');
    return () => new PflFrontEnd(parser);
  },
};

/** The parts of a program that belong to no item: its globals, and the synthetic procedures that start it. */
interface Startup {
  readonly globalNames: ReadonlyMap<VariableId, string>;
  readonly globals: readonly VariableId[];
  /** The `StartPlan` as JSON. While it is unchanged, `start` is reused. */
  readonly planKey: string;
  readonly start: readonly Procedure[];
}

class PflFrontEnd implements FrontEnd {
  private readonly symbols = new Symbols();
  private readers = new Map<string, IncrementalReader>();
  /** An item's graph depends only on its text, and on which of its names are opaque. */
  private readonly lowerings = new WeakMap<ParsedItem, { readonly opaqueNames: string; readonly lowered: LoweredItem }>();
  private previous?: Version & { readonly startup: Startup };

  constructor(private readonly parser: TreeSitterParser) {}

  *translate(sources: readonly Source[]): Work<Translation> {
    const placed = yield* this.read(sources);
    const linked = link(
      placed.map(({ item }) => item),
      this.previous?.linked,
    );
    const version = { placed, linked, lowered: yield* this.lowerAll(linked) };
    const startup = this.startupOf(version);
    this.previous = { ...version, startup };

    const procedures = [...startup.start];
    for (const lowered of version.lowered) if (lowered) procedures.push(lowered.procedure);
    const sourceFacts = memoize(() => new Map(version.lowered.map((item) => [item?.procedure, item?.sourceFacts])));
    const structure = memoizeWork((file: TranslatedFile) => structureOf(file.source, version));
    let remover: Remover | undefined;
    return {
      program: { procedures, start: START, threadLocals: [] },
      files: sources.map((source, index) => translatedFile(source, version, index === 0)),
      dependencies: new Set(),
      exact: linked.isComplete,
      globalName: (variable) => startup.globalNames.get(variable) ?? '',
      globalsIn: () => startup.globals,
      sourceFactsOf: (procedure) => sourceFacts().get(procedure) ?? NO_SOURCE_FACTS,
      removabilityOf: () => 'safe',
      allValuesAreHarmless: true,
      remove: (sites) => (remover ??= new Remover(version)).remove(sites),
      literalFor: (_procedure, _occurrence, value) => String(value),
      structureOf: structure,
      *bareGlobalsIn(file) {
        const bare = (yield* structure(file)).topLevel.filter(
          ({ kind, span, extent }) => kind === 'global' && extent.end === span.end,
        );
        return bare.map(({ name, span }) => {
          const variables = startup.globals.filter((variable) => startup.globalNames.get(variable) === name);
          return { name, span, variables, startsUnknown: true };
        });
      },
    };
  }

  private *read(sources: readonly Source[]): Work<PlacedItem[]> {
    const readers = sources.map(({ path }) => this.readers.get(path) ?? new IncrementalReader(this.parser));
    this.readers = new Map(sources.map(({ path }, index) => [path, readers[index]]));

    const placed: PlacedItem[] = [];
    for (const [index, source] of sources.entries()) {
      let start = 0;
      for (const { length, items } of yield* readers[index].update(source.text)) {
        for (const { item, offset } of items) placed.push({ item, source, offset: start + offset });
        start += length;
      }
    }
    return placed;
  }

  private *lowerAll({ items, broken, uncertainty }: LinkedProgram): Work<Version['lowered']> {
    const previous = this.previous?.linked.uncertainty === uncertainty ? this.previous : undefined;
    const all: (LoweredItem | undefined)[] = [];
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (previous?.linked.items[index] === item) all.push(previous.lowered[index]);
      else if (!item.definition || broken.has(index) || !hasCode(item)) all.push(undefined);
      else all.push(yield* this.lowerItem(item, uncertainty.opaque));
    }
    return all;
  }

  private *lowerItem(item: ParsedItem, opaque: ReadonlySet<string>): Work<LoweredItem> {
    const opaqueNames = opaque.size === 0 ? '' : opaqueNamesIn(item, opaque);
    const cached = this.lowerings.get(item);
    if (cached?.opaqueNames === opaqueNames) return cached.lowered;
    const lowered = lower(item, this.symbols, opaque);
    this.lowerings.set(item, { opaqueNames, lowered });
    yield;
    return lowered;
  }

  private startupOf({ linked, lowered }: Version): Startup {
    const { previous } = this;
    const {
      declarations: { byName },
      uncertainty,
    } = linked;
    if (previous?.linked.uncertainty === uncertainty && lowered.every((item, index) => !item === !previous.lowered[index])) {
      return previous.startup;
    }

    const globalNames = new Map<VariableId, string>();
    byName.forEach(({ kind }, name) => {
      if (kind !== 'procedure' && !uncertainty.opaque.has(name)) globalNames.set(this.symbols.idOf(name), name);
    });
    const globals = [...globalNames.keys()];
    const procedures = lowered.flatMap((item) => item?.procedure ?? []);
    const plan: StartPlan = {
      // Unknown code may have set any global, so none is reported as uninitialized.
      presumedSet: linked.isComplete ? [] : globals,
      initializers: procedures.filter(({ name }) => !name).map(({ symbol }) => symbol),
      exposed: uncertainty.exposed.map((symbol) => ({ symbol, parameterCount: byName.get(symbol)?.parameterCount ?? 0 })),
      main: procedures.find(({ symbol }) => symbol === MAIN)?.symbol,
    };
    const planKey = JSON.stringify(plan);
    const start = previous?.startup.planKey === planKey ? previous.startup.start : startProcedures(plan);
    return { globalNames, globals, planKey, start };
  }
}

function hasCode({ definition }: ParsedItem): boolean {
  return definition.kind === 'procedure' || definition.bindings.some(({ value }) => value);
}

function opaqueNamesIn({ declares, mentions }: ParsedItem, opaque: ReadonlySet<string>): string {
  return declares
    .map(({ text }) => text)
    .concat(mentions)
    .filter((name) => opaque.has(name))
    .join();
}

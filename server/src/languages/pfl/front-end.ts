// PFL's front end. Text is cut into items, each item is parsed and lowered on its own, and only linking sees them all.

import type { Procedure } from '../../graph/flow-graph';
import { Symbols, type VariableId } from '../../graph/variables';
import type { Work } from '../../solver/work';
import type { FrontEnd, Language, Problem, Source, Translation } from '../language';
import { loadParser, type Parse } from '../tree-sitter';
import { Document } from './document';
import type { ParsedItem } from './item';
import { link, type LinkedProgram, MAIN, type PlacedItem } from './link';
import { lower, type LoweredItem } from './lower';
import { type AnalysedItem, Remover } from './remove';
import { START, type StartPlan, startProcedures } from './start';
import { translatedFile } from './translated-file';

export const pfl: Language = {
  id: 'pfl',
  extensions: ['.pfl'],
  reportsUnsetOn: 'some run',
  async load(host) {
    const parse = await loadParser(host, 'pfl');
    return () => new PflFrontEnd(parse);
  },
};

const NO_MAIN: Problem = { rule: 'name', message: "the program has no procedure 'main'", span: { start: 0, end: 0 } };

class PflFrontEnd implements FrontEnd {
  private readonly symbols = new Symbols();
  private documents = new Map<string, Document>();
  /** An item's graph depends only on its text, and on which of its names are opaque. */
  private readonly lowerings = new WeakMap<ParsedItem, { readonly opaqueNames: string; readonly lowered: LoweredItem }>();
  private start?: { readonly plan: string; readonly procedures: readonly Procedure[] };

  constructor(private readonly parse: Parse) {}

  *translate(sources: readonly Source[]): Work<Translation> {
    const items = yield* this.read(sources);
    const linked = link(items);
    const analysed = yield* this.lowerAll(items, linked);
    const procedures = analysed.map(({ lowered }) => lowered.procedure);
    const names = this.trackedGlobals(linked);
    const globals = [...names.keys()];
    const exact = linked.broken.size === 0 && !linked.lacksMain;

    const files = sources.map((source) => translatedFile(source, items, analysed, linked));
    if (linked.lacksMain) files[0] = { ...files[0], problems: [NO_MAIN, ...files[0].problems] };

    const start = this.startFor({
      // Unknown code runs procedures in any order, so a read before the first write would be no certain finding.
      presumedSet: exact ? [] : globals,
      initializers: procedures.filter(({ name }) => !name).map(({ symbol }) => symbol),
      exposed: linked.exposed.map(({ name, parameters }) => ({ symbol: name.text, parameterCount: parameters.length })),
      main: procedures.find(({ symbol }) => symbol === MAIN)?.symbol,
    });

    let remover: Remover | undefined;
    return {
      program: { procedures: start.concat(procedures), start: START, threadLocals: [] },
      files,
      dependencies: new Set(),
      exact,
      globalName: (variable) => names.get(variable) ?? '',
      globalsIn: () => globals,
      remove: (sites) => (remover ??= new Remover(linked, analysed)).remove(sites),
      literalFor: (_procedure, _occurrence, value) => String(value),
    };
  }

  private *read(sources: readonly Source[]): Work<PlacedItem[]> {
    const documents = sources.map(({ path }) => this.documents.get(path) ?? new Document(this.parse));
    this.documents = new Map(sources.map(({ path }, index) => [path, documents[index]]));

    const placed: PlacedItem[] = [];
    for (const [index, source] of sources.entries()) {
      let start = 0;
      for (const { length, items } of yield* documents[index].update(source.text)) {
        for (const { item, offset } of items) placed.push({ item, source, offset: start + offset });
        start += length;
      }
    }
    return placed;
  }

  private *lowerAll(items: readonly PlacedItem[], { broken, opaque }: LinkedProgram): Work<AnalysedItem[]> {
    const analysed: AnalysedItem[] = [];
    for (const placed of items) {
      const { item } = placed;
      if (!item.definition || broken.has(placed) || !hasCode(item)) continue;
      const opaqueNames = opaque.size === 0 ? '' : opaqueNamesIn(item, opaque);
      let cached = this.lowerings.get(item);
      if (cached?.opaqueNames !== opaqueNames) {
        cached = { opaqueNames, lowered: lower(item, this.symbols, opaque) };
        this.lowerings.set(item, cached);
        yield;
      }
      analysed.push({ placed, lowered: cached.lowered });
    }
    return analysed;
  }

  private trackedGlobals({ declarations, opaque }: LinkedProgram): Map<VariableId, string> {
    const names = new Map<VariableId, string>();
    declarations.forEach(({ item }, name) => {
      if (item.kind !== 'procedure' && !opaque.has(name)) names.set(this.symbols.idOf(name), name);
    });
    return names;
  }

  private startFor(plan: StartPlan): readonly Procedure[] {
    const key = JSON.stringify(plan);
    if (this.start?.plan !== key) this.start = { plan: key, procedures: startProcedures(plan) };
    return this.start.procedures;
  }
}

function hasCode({ definition }: ParsedItem): boolean {
  return definition.kind === 'procedure' || definition.bindings.some(({ value }) => value);
}

function opaqueNamesIn({ declares, mentions }: ParsedItem, opaque: ReadonlySet<string>): string {
  return declares.map(({ text }) => text).concat(mentions).filter((name) => opaque.has(name)).join();
}

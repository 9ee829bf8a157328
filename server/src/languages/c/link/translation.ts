// The linked program as the rest of the server sees it. What only a hover or a fix needs is worked out on demand.

import { memoize } from '../../../base/memo';
import { type Procedure, type Program } from '../../../graph/flow-graph';
import { NO_SOURCE_FACTS } from '../../../graph/source-facts';
import type { VariableId } from '../../../graph/variables';
import type {
  PlacedProcedure,
  Problem,
  SiteReference,
  SkippedProcedure,
  Source,
  TranslatedFile,
  Translation,
} from '../../language';
import type { Entity, Item, ParsedFile, Unparsed } from '../syntax/ast';
import { literalFor } from '../fix/literal';
import { removeStores } from '../fix/remove';
import type { Store } from '../syntax/store';
import { spanOf, tokenAt } from '../syntax/queries';
import { hasFileScope } from '../lower/variables';
import { type Global, type Linked, pinOf } from './link-draft';

export interface LinkedFile {
  readonly source: Source;
  readonly parsed: ParsedFile;
  readonly drafts: readonly Linked[];
  /** Where the item of each draft starts. */
  readonly offsets: readonly number[];
}

export function translationOf(program: Program, files: readonly LinkedFile[], isExact: boolean): Translation {
  const origins = memoize(
    () => new Map(files.flatMap((file) => file.drafts.map((linked) => [linked.procedure, { file, linked }] as const))),
  );
  const globalNames = memoize(
    () =>
      new Map(
        files.flatMap(({ drafts }) => drafts.flatMap(({ globals }) => globals)).map(({ variable, name }) => [variable, name]),
      ),
  );
  const globalsOfFile = memoize((file: LinkedFile) => globalsDeclaredIn(file, files));
  const storesByVariable = memoize(() => indexStores(files));
  const storesAt = (sites: readonly SiteReference[]): Store[] =>
    sites.flatMap(({ procedure, site }) => origins().get(procedure)?.linked.draft.code?.stores[site] ?? []);
  const translated = files.map(translatedFileOf);
  return {
    program,
    files: translated,
    dependencies:
      files.length === 1 ? files[0].parsed.dependencies : new Set(files.flatMap(({ parsed }) => [...parsed.dependencies])),
    exact: isExact && translated.every(({ problems }) => problems.length === 0),
    globalName: (variable) => globalNames().get(variable) ?? 'a static',
    globalsIn: memoize((procedure: Procedure) => {
      const origin = origins().get(procedure);
      if (!origin) return [];
      const staticLocals = origin.linked.globals.filter(({ isStaticLocal }) => isStaticLocal).map(({ variable }) => variable);
      return staticLocals.length > 0 ? [...globalsOfFile(origin.file), ...staticLocals] : globalsOfFile(origin.file);
    }),
    sourceFactsOf: (procedure) => origins().get(procedure)?.linked.sourceFacts ?? NO_SOURCE_FACTS,
    removabilityOf: (procedure, site) => origins().get(procedure)?.linked.draft.code?.sites[site].removal() ?? 'impossible',
    remove: (sites, kept = []) =>
      removeStores(storesAt(sites), {
        kept: storesAt(kept),
        files: files.map(({ source, parsed }) => ({ path: source.path, text: source.text, parsed })),
        storesTo: (entity, path) => storesByVariable().get(identityOf(entity, path)),
      }),
    literalFor: (procedure, occurrence, value) => {
      const type = origins().get(procedure)?.linked.occurrenceTypes[occurrence];
      return type && literalFor(type, value);
    },
  };
}

/** The file's own globals, and those of other files that it or its headers declare. */
function globalsDeclaredIn(file: LinkedFile, files: readonly LinkedFile[]): VariableId[] {
  const definedIn = ({ drafts }: LinkedFile): Global[] => drafts.flatMap(({ globals }) => globals);
  const own = definedIn(file).filter(({ isStaticLocal }) => !isStaticLocal);
  const external = files
    .flatMap(definedIn)
    .filter(({ externalName }) => externalName !== undefined && file.parsed.entity(externalName)?.storage === 'external');
  return [...new Set([...own, ...external].map(({ variable }) => variable))];
}

function identityOf(entity: Entity, path: string): Entity | string {
  if (!hasFileScope(entity)) return entity;
  return entity.storage === 'external' ? entity.name : `${path}:${entity.name}`;
}

/** All stores to each tracked variable. */
function indexStores(files: readonly LinkedFile[]): Map<Entity | string, Store[]> {
  const index = new Map<Entity | string, Store[]>();
  for (const { source, drafts } of files) {
    for (const { draft, resolutions } of drafts) {
      for (const variable of draft.variables) {
        if (pinOf(variable, resolutions)) continue;
        const identity = identityOf(variable.entity, source.path);
        const stores = index.get(identity) ?? [];
        for (const store of variable.stores) stores.push(store);
        index.set(identity, stores);
      }
    }
  }
  return index;
}

function translatedFileOf({ source, parsed, drafts, offsets }: LinkedFile): TranslatedFile {
  if (parsed.isCxx) return { ...refusedFileOf(source, parsed, 'its file is C++'), problems: [] };
  if (parsed.refusals.length > 0) return refusedFileOf(source, parsed, 'its file passes a limit');
  const procedures: PlacedProcedure[] = [];
  const skipped: SkippedProcedure[] = [];
  const problems = missingHeadersOf(parsed);
  let analysed = 0;
  drafts.forEach(({ draft: { item, definition }, procedure }, index) => {
    const offset = offsets[index];
    if (procedure) procedures.push({ procedure, offset });
    if (procedure?.name) analysed++;
    if (definition.kind !== 'unparsed') return;
    const span = placedSpan(item, definition.at, offset);
    if (definition.pastLimit)
      problems.push({ rule: 'limit', message: `This code is not analysed, because ${definition.reason}.`, span });
    if (definition.functionName !== undefined)
      skipped.push(skippedOf(item, definition.functionName, offset, reasonOf(source, definition, span.start)));
  });
  return { source, procedures, problems, procedureCount: analysed + skipped.length, skipped };
}

function refusedFileOf(source: Source, parsed: ParsedFile, reason: string): TranslatedFile {
  const skipped = parsed.items.flatMap(({ item, offset }) =>
    item.definitions.flatMap((definition) => {
      if (definition.kind === 'declaration') return [];
      const name = definition.kind === 'function' ? definition.declarator.nameToken : definition.functionName;
      return name === undefined ? [] : [skippedOf(item, name, offset, reason)];
    }),
  );
  const limits = parsed.refusals.map(({ message, span }): Problem => ({ rule: 'limit', message, span }));
  return { source, procedures: [], problems: missingHeadersOf(parsed).concat(limits), procedureCount: skipped.length, skipped };
}

function missingHeadersOf({ missingHeaders }: ParsedFile): Problem[] {
  return missingHeaders.map(({ name, span, fault }) => ({
    rule: 'missing-header',
    message: fault
      ? `"${name}" cannot be read, so less is reported: ${fault}.`
      : `The header "${name}" was not found, so less is reported. Give its folder with -I or faint.includePaths.`,
    span,
  }));
}

function skippedOf(item: Item, nameToken: number, offset: number, reason: string): SkippedProcedure {
  return { name: item.tokens[nameToken].text, span: placedSpan(item, nameToken, offset), reason };
}

function reasonOf({ text }: Source, { reason }: Unparsed, position: number): string {
  return `${reason}, on line ${text.slice(0, position).split(/\r\n?|\n/).length}`;
}

function placedSpan(item: Item, token: number, offset: number): Problem['span'] {
  const { start, end } =
    item.tokens.length > 0 ? spanOf(item, tokenAt(Math.min(token, item.tokens.length - 1))) : { start: 0, end: 0 };
  return { start: start + offset, end: end + offset };
}

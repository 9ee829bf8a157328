// The linked program as the rest of the server sees it. What only a hover or a fix needs is worked out on demand.

import { obtain } from '../../base/collections';
import { memoize } from '../../base/memo';
import { done } from '../../base/work';
import type { Procedure } from '../../graph/flow-graph';
import { NO_SOURCE_FACTS } from '../../graph/source-facts';
import type { VariableId } from '../../graph/variables';
import { type Entity, hasFileScope } from '../../ir/entity';
import type { Global, Linked } from '../../link/linked';
import type { LinkedProgram } from '../../link/linker';
import { trailOf } from '../../link/trail';
import type { SiteReference, Translation } from '../language';
import { assumptionsBehind } from './assumptions';
import { bareGlobalsOf } from './bare-globals';
import { translatedFileOf } from './coverage';
import { idleBranchesIn } from './fix/idle-branches';
import { literalFor } from './fix/literal';
import { removalOfCopies, removeStores } from './fix/remove';
import { worseOf } from './fix/safety';
import { isGenerated } from './generated';
import { intentOf } from './intent/intent';
import type { LoweredFile } from './lower/lower-file';
import type { Lowered } from './lower/lower-item';
import type { Store } from './syntax/store';

/** A definition, from its syntax to its procedure. */
interface Origin extends Lowered {
  readonly file: LoweredFile;
  readonly linked: Linked;
}

export function translationOf(files: readonly LoweredFile[], { program, units, isExact, assuming }: LinkedProgram): Translation {
  const origins = memoize((): Origin[] =>
    files.flatMap((file, unit) => file.lowered.map(([lowered], index) => ({ ...lowered, file, linked: units[unit][index] }))),
  );
  const indices = memoize(() => {
    const found = new Map<Procedure | undefined, readonly [number, number]>();
    units.forEach((linked, unit) => linked.forEach(({ code }, index) => found.set(code?.procedure, [unit, index])));
    return found;
  });
  const originOf = (procedure: Procedure): Pick<Origin, 'file' | 'linked' | 'stores'> | undefined => {
    const [unit, index] = indices().get(procedure) ?? [];
    if (unit === undefined || index === undefined) return undefined;
    return { file: files[unit], linked: units[unit][index], stores: files[unit].lowered[index][0].stores };
  };
  const originsBySymbol = memoize(() => new Map(origins().map((origin) => [origin.linked.code?.procedure.symbol, origin])));
  const globals = memoize(
    () => new Map(origins().flatMap(({ linked }) => linked.globals.map((global) => [global.variable, global]))),
  );
  const globalsOfFile = memoize((file: LoweredFile) => globalsDeclaredIn(file, origins()));
  const storesByVariable = memoize(() => indexStores(origins()));
  const storesAt = (sites: readonly SiteReference[]): Store[] =>
    sites.flatMap(({ procedure, site }) => originOf(procedure)?.stores.ofSites[site] ?? []);
  const translated = files.map((file, unit) => translatedFileOf(file, units[unit]));

  return {
    program,
    files: translated,
    dependencies:
      files.length === 1 ? files[0].parsed.dependencies : new Set(files.flatMap(({ parsed }) => [...parsed.dependencies])),
    exact: isExact && translated.every(({ problems, skipped }) => problems.length + skipped.length === 0),
    assuming: assuming && {
      translation: translationOf(files, assuming),
      assumptionsBehind: (symbol, site) => {
        const { file, ir } = originsBySymbol().get(symbol) as Origin;
        return assumptionsBehind(file, ir, site);
      },
    },
    globalName: (variable) => globals().get(variable)?.name ?? 'a static',
    globalsIn: memoize((procedure: Procedure) => {
      const origin = originOf(procedure);
      if (!origin) return [];
      const staticLocals = origin.linked.globals.filter(({ isStaticLocal }) => isStaticLocal).map(({ variable }) => variable);
      return staticLocals.length > 0 ? [...globalsOfFile(origin.file), ...staticLocals] : globalsOfFile(origin.file);
    }),
    bareGlobalsIn: ({ source }) => {
      const unit = files.findIndex((file) => file.source.path === source.path);
      return done(
        bareGlobalsOf(
          files[unit],
          units[unit],
          globalsOfFile(files[unit]).flatMap((each) => globals().get(each) ?? []),
        ),
      );
    },
    sourceFactsOf: (procedure) => originOf(procedure)?.linked.code?.sourceFacts ?? NO_SOURCE_FACTS,
    removabilityOf: (procedure, site) => {
      const origin = originOf(procedure);
      const stores = origin?.stores.ofSites[site];
      if (!stores) return 'impossible';
      return worseOf(removalOfCopies(stores), isGenerated(origin.file.source) ? 'unsafe' : 'safe');
    },
    intentOf: (procedure, site) => {
      const stores = originOf(procedure)?.stores;
      return [stores?.ofSites[site] ?? stores?.unremovable?.get(site) ?? []].flat().map(intentOf).find(Boolean);
    },
    idleBranchesOf: (procedure, verdictOn) => {
      const origin = originOf(procedure);
      return origin ? idleBranchesIn(origin.linked.definition, origin.stores.ofSites, verdictOn) : [];
    },
    trailOf: (procedure) => {
      const origin = originOf(procedure);
      return origin && trailOf(origin.linked.request);
    },
    isOutParameter: (variable) => globals().get(variable)?.isOutParameter === true,
    remove: (sites, kept = []) =>
      removeStores(storesAt(sites), {
        kept: storesAt(kept),
        files: files.map(({ source, parsed }) => ({ path: source.path, text: source.text, parsed })),
        storesTo: (entity, path) => storesByVariable().get(identityOf(entity, path)),
      }),
    literalFor: (procedure, occurrence, value) => {
      const type = originOf(procedure)?.linked.code?.occurrenceTypes[occurrence];
      return type && literalFor(type, value);
    },
  };
}

/** The file's own globals, and those of other files that it or its headers declare. */
function globalsDeclaredIn(file: LoweredFile, origins: readonly Origin[]): VariableId[] {
  const globalsOf = (some: readonly Origin[]): Global[] => some.flatMap(({ linked }) => linked.globals);
  const own = globalsOf(origins.filter((origin) => origin.file === file)).filter(({ isStaticLocal }) => !isStaticLocal);
  const isDeclared = ({ externalName }: Global): boolean =>
    externalName !== undefined && file.parsed.scope.entity(externalName)?.storage === 'external';
  return [...new Set([...own, ...globalsOf(origins).filter(isDeclared)].map(({ variable }) => variable))];
}

function identityOf(entity: Entity, path: string): Entity | string {
  if (!hasFileScope(entity)) return entity;
  return entity.storage === 'external' ? entity.name : `${path}:${entity.name}`;
}

/** All stores to each tracked variable. */
function indexStores(origins: readonly Origin[]): Map<Entity | string, Store[]> {
  const index = new Map<Entity | string, Store[]>();
  for (const { file, ir, stores, linked } of origins) {
    for (const { variable, store } of stores.toVariables) {
      const { entity } = ir.variables[variable];
      if (entity && !linked.pins[variable]) obtain(index, identityOf(entity, file.source.path), () => []).push(store);
    }
  }
  return index;
}

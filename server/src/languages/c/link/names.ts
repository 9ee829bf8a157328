// What the whole program says about each name: whether a variable can be tracked, and whether a call can be followed.

import { sameElements } from '../../../base/collections';
import type { Entity, ParsedFile } from '../syntax/ast';
import { libraryName, NON_LOCAL_JUMPS } from '../library/library';
import type { Draft, Hazard, NameUse } from '../lower/draft';
import { layoutOf } from '../lower/layout';
import { REASONS } from '../lower/reasons';
import { isHeaderPath } from '../preprocess/headers';
import { type FileDrafts, parameterCountOf, tellTheSame } from './file-drafts';
import { CALLED_BY_SYSTEM, INERT_ON_FUNCTIONS } from '../known-attributes';

/** A name of one file. It lasts across edits. */
export interface Name {
  readonly key: string;
  /** Its number in its file. */
  readonly index: number;
  /** Its symbol where it has no external linkage. */
  readonly internalSymbol: string;
  /** The last one, which is reused while it holds, so that comparing identities shows what is stale. */
  resolution?: Resolution;
}

export interface Resolution {
  readonly symbol: string;
  /** Of a variable: why it is not tracked. */
  readonly pinned?: string;
  /** Of a variable: a header may hold its initialiser. */
  readonly inHeader?: boolean;
  /** Of a variable: it is a thread's handle that only one function names. */
  readonly isConfined?: boolean;
  /** Of a function with one definition. */
  readonly parameterCount?: number;
  /** Of a function: the `#if` branches round its definition, and the file that they are in. */
  readonly conditions?: readonly string[];
  readonly path?: string;
  /** Of a function: some build has another definition. */
  readonly isReplaceable?: boolean;
  /** Of a function: it is the `main` that nothing but the system calls. */
  readonly runsOnce?: boolean;
}

/** What all drafts together do with a name. */
export class Usage {
  escapes?: string;
  pinned?: string;
  /** The last draft that defines it, and its file. */
  definition?: Draft;
  path?: string;
  definitions = 0;
  hasConditionalDefinition = false;
  references = 0;
  lastReference?: Draft;
  /** How many arguments its calls have. Not a number where they differ. */
  arity?: number;
  isSpawned = false;
  isRead = false;

  constructor(
    readonly symbol: string,
    public entity: Entity | undefined,
    readonly scope: Scope,
  ) {}

  /** Adds what another file says about an external name. */
  declareAgain(other: Entity | undefined): void {
    const { entity } = this;
    if (!entity || !other) {
      this.entity ??= other;
      return;
    }
    if (!agree(entity, other)) this.escapes ??= REASONS.varies;
    const attributes = new Set([...entity.attributes, ...other.attributes]);
    this.entity = { ...entity, attributes, varies: entity.varies || other.varies, inHeader: entity.inHeader || other.inHeader };
  }
}

/** What holds for all names of a file, or for all external names. */
interface Scope {
  readonly files: readonly ParsedFile[];
  /** Why every variable is pinned and every function escapes. */
  readonly isOpen?: string;
}

/** Whatever it reads of a file or a draft, `tellTheSame` has to compare. */
export class Names {
  /** For each file, by `Name.index`. */
  private readonly usages: Usage[][] = [];
  private readonly resolutions: Resolution[][] = [];
  private readonly externals = new Map<string, Usage>();
  private readonly hazards = new Set<Hazard>();

  constructor(
    private readonly files: readonly FileDrafts[],
    private readonly wholeProgram: boolean,
  ) {
    const reasons = files.map((file) => this.collectHazards(file));
    const external = {
      files: files.map(({ parsed }) => parsed),
      isOpen: wholeProgram ? reasons.find(Boolean) : REASONS.external,
    };
    files.forEach((file, index) => {
      const isOpen = isHeaderPath(file.path) ? REASONS.header : reasons[index];
      this.usages.push(this.collectUsages(file, { files: [file.parsed], isOpen }, external));
      this.resolutions.push([]);
    });
  }

  get isExact(): boolean {
    return this.hazards.size === 0;
  }

  /** Whether these files would give the same, as after most edits inside a function. */
  holdsFor(files: readonly FileDrafts[], wholeProgram: boolean): boolean {
    return wholeProgram === this.wholeProgram && sameElements(files, this.files, tellTheSame);
  }

  usageOf(file: number, name: Name): Usage {
    return this.usages[file][name.index];
  }

  resolve(file: number, name: Name): Resolution {
    const known = this.resolutions[file][name.index];
    if (known) return known;
    const usage = this.usages[file][name.index];
    const fresh =
      usage.entity?.kind === 'variable' ? this.resolveVariable(name.key, usage, usage.entity) : resolveFunction(name.key, usage);
    if (!name.resolution || !isSame(name.resolution, fresh)) name.resolution = fresh;
    return (this.resolutions[file][name.index] = name.resolution);
  }

  /** Gives the reason if code that cannot be seen may use any name of the file. */
  private collectHazards({ parsed, drafts }: FileDrafts): string | undefined {
    let namesAnything = parsed.refusals.length > 0;
    for (const { draft } of drafts) {
      if (draft.hazards.size === 0) continue;
      for (const hazard of draft.hazards) this.hazards.add(hazard);
      namesAnything ||= draft.hazards.has('names anything');
    }
    if ([...NON_LOCAL_JUMPS].some((name) => parsed.isMentionedElsewhere(name))) this.hazards.add('jumps between calls');
    if (parsed.hasUnknownPragma) return REASONS.unknownPragma;
    if (parsed.missingHeaders.length > 0) return REASONS.missingHeader;
    return namesAnything ? REASONS.unanalysed : undefined;
  }

  private collectUsages({ path, parsed, drafts }: FileDrafts, internal: Scope, external: Scope): Usage[] {
    const usages: Usage[] = [];
    for (const { draft, names } of drafts) {
      for (let index = 0; index < names.length; index++) {
        const name = names[index];
        const use = draft.names[index];
        let usage = usages[name.index];
        if (!usage) {
          const entity =
            use.variable?.entity.storage === 'static' ? use.variable.entity : (parsed.entity(name.key) ?? use.variable?.entity);
          const isExternal = !entity || entity.storage === 'external';
          usage = usages[name.index] = isExternal
            ? this.externalUsage(name.key, entity, external)
            : new Usage(name.internalSymbol, entity, internal);
        }
        record(usage, use, draft, path);
      }
    }
    return usages;
  }

  private externalUsage(key: string, entity: Entity | undefined, scope: Scope): Usage {
    if (!this.wholeProgram) return new Usage(key, entity, scope);
    const usage = this.externals.get(key) ?? new Usage(key, entity, scope);
    usage.declareAgain(entity);
    this.externals.set(key, usage);
    return usage;
  }

  private resolveVariable(key: string, usage: Usage, entity: Entity): Resolution {
    const sharing = usage.scope.isOpen ?? usage.escapes ?? sharingOf(key, usage, entity);
    const user = entity.storage === 'static' ? usage.definition : usage.lastReference;
    const isConfined = !sharing && usage.references <= 1 && user?.code?.handles.includes(key);
    const layout = layoutOf(entity);
    const pinned = typeof layout === 'string' ? layout : (usage.pinned ?? sharing ?? this.hazardFor(usage, entity));
    return { symbol: usage.symbol, pinned, inHeader: entity.inHeader, isConfined };
  }

  private hazardFor(usage: Usage, entity: Entity): string | undefined {
    // No jump can lead to a read that is not there.
    if (usage.isRead && this.hazards.has('jumps between calls')) return REASONS.nonLocalJump;
    if (this.hazards.has('nests a function')) return REASONS.nestedFunction;
    return entity.threadLocal && this.hazards.has('uses OpenMP') ? REASONS.pragma : undefined;
  }
}

/** Two files mean the same scalars by a name. */
function agree(left: Entity, right: Entity): boolean {
  const shapeOf = (entity: Entity): string => {
    const layout = layoutOf(entity);
    return typeof layout === 'string' ? layout : layout.map(({ path, type }) => `${path}:${type.kind}`).join();
  };
  return (
    left.kind === right.kind &&
    left.threadLocal === right.threadLocal &&
    (left.kind !== 'variable' || shapeOf(left) === shapeOf(right))
  );
}

function record(usage: Usage, use: NameUse, draft: Draft, path: string): void {
  usage.escapes ??= use.escapes;
  usage.pinned ??= use.variable?.pinned;
  usage.isSpawned ||= use.isSpawned;
  usage.isRead ||= use.isRead;
  if (use.arity !== undefined) usage.arity = (usage.arity ?? use.arity) === use.arity ? use.arity : NaN;
  if (use.isReferenced) {
    usage.references++;
    usage.lastReference = draft;
  }
  if (use.isDefined) {
    usage.definitions++;
    usage.definition = draft;
    usage.path = path;
    usage.hasConditionalDefinition ||= draft.item.conditions.length > 0;
  }
}

/** Why code that is not analysed may use the variable, or why it is not clear which definition counts. */
function sharingOf(key: string, usage: Usage, entity: Entity): string | undefined {
  if (usage.definitions === 0) return REASONS.undefined;
  if (usage.definitions > 1 && (entity.storage !== 'internal' || usage.hasConditionalDefinition)) return REASONS.duplicate;
  if (entity.storage === 'static') return undefined;
  if (entity.storage === 'internal' && entity.inHeader) return REASONS.header;
  if (entity.storage === 'external' && (usage.hasConditionalDefinition || libraryName(key) !== undefined))
    return REASONS.external;
  return isMentionedElsewhere(key, usage) ? REASONS.unanalysed : undefined;
}

/** It is pinned, in case faulty code takes the same name for a variable. */
function resolveFunction(key: string, usage: Usage): Resolution {
  const { symbol, path } = usage;
  const parameterCount = soleParameterCount(usage);
  const runsOnce = symbol === 'main' && usage.arity === undefined && !usage.isSpawned && !isCallback(key, usage);
  const conditions = usage.definition?.item.conditions;
  return { symbol, pinned: REASONS.varies, parameterCount, conditions, path, isReplaceable: isReplaceable(usage), runsOnce };
}

/** Unknown code may call the function. It may call one that nothing else does, so that its code is analysed too. */
export function isCallback(key: string, usage: Usage): boolean {
  const { symbol, entity, scope, arity } = usage;
  const parameterCount = soleParameterCount(usage);
  if (parameterCount === undefined || usage.escapes || (arity ?? parameterCount) !== parameterCount) return true;
  if (symbol === 'main') return false;
  if (
    scope.isOpen ||
    usage.references === 0 ||
    isReplaceable(usage) ||
    hasAttribute(entity, (name) => CALLED_BY_SYSTEM.has(name))
  )
    return true;
  return (entity?.storage === 'external' && libraryName(key) !== undefined) || isMentionedElsewhere(key, usage);
}

function soleParameterCount({ definitions, definition }: Usage): number | undefined {
  return definitions === 1 && definition ? parameterCountOf(definition) : undefined;
}

/** An attribute or a pragma that is not understood may do what `weak` does. */
function isReplaceable({ entity, scope }: Usage): boolean {
  const isUnknown = (name: string): boolean => !INERT_ON_FUNCTIONS.has(name) && !CALLED_BY_SYSTEM.has(name);
  return !entity || entity.varies || hasAttribute(entity, isUnknown) || scope.files.some((file) => file.hasUnknownPragma);
}

function hasAttribute(entity: Entity | undefined, test: (name: string) => boolean): boolean {
  return entity !== undefined && entity.attributes.size > 0 && [...entity.attributes].some(test);
}

const isMentionedElsewhere = (key: string, { scope }: Usage): boolean =>
  scope.files.some((parsed) => parsed.isMentionedElsewhere(key));

function isSame(left: Resolution, right: Resolution): boolean {
  return (
    left.symbol === right.symbol &&
    left.pinned === right.pinned &&
    left.inHeader === right.inHeader &&
    left.isConfined === right.isConfined &&
    left.parameterCount === right.parameterCount &&
    left.path === right.path &&
    left.isReplaceable === right.isReplaceable &&
    left.runsOnce === right.runsOnce &&
    (left.conditions === right.conditions || left.conditions?.join('\n') === right.conditions?.join('\n'))
  );
}

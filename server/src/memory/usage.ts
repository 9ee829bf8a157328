// Merges the summaries of all definitions into one `Usage` for each function and each static variable of the program.

import type { Entity } from '../ir/entity';
import type { Hazard } from '../ir/ir';
import { layoutOf } from './cells';
import { REASONS } from './reasons';
import type { NameUse, Summary } from './summary';

/** What a file and its headers say about its names, apart from the definitions that are lowered. */
export interface FileNames {
  entity(name: string): Entity | undefined;
  /** Code that is not lowered may use the name, such as a header's function. */
  isMentionedElsewhere(name: string): boolean;
  /** Text that no configuration compiles, as under `#if 0`, uses the name. That counts only in the cautious link. */
  isMentionedInDeadText?(name: string): boolean;
  /** The system may use a definition of this name. */
  isSystemName(name: string): boolean;
  /** Code that is not lowered may do what `setjmp` does. */
  mayJumpBetweenCalls(): boolean;
}

/** All that whole-program decisions know of a file. */
export interface FileSummary {
  readonly path: string;
  readonly scope: FileNames;
  /** The unseen code that may use any name of the file, if there is such code. */
  readonly openTo?: 'includers' | 'a missing header' | 'unparsed text';
  /** A pragma that is not understood may change the meaning of any function or static of the file. */
  readonly hasUnknownPragma: boolean;
  readonly summaries: readonly Summary[];
}

/** A namespace: the internal names of one file, or the external names of all files. */
export interface Linkage {
  readonly files: readonly FileSummary[];
  /** Why unseen code may use any of these names, if it may. Every variable is then pinned, and every function escapes. */
  readonly isOpen?: string;
}

/** What the whole program does with one name: the join of its `NameUse`s. */
export class Usage {
  escapes?: string;
  /** Taken from the first use that pins the variable, or else from the last use. */
  variable?: NameUse['variable'];
  /** The name's last definition, and the path of its file. */
  definition?: Summary;
  path?: string;
  definitions = 0;
  hasConditionalDefinition = false;
  /** How many definitions refer to the name. */
  references = 0;
  /** The number of arguments in the calls to the name, or `NaN` where they differ. */
  arity?: number;
  isSpawned = false;
  isRead = false;
  isHandle = false;

  constructor(
    readonly key: string,
    /** Unique in the program. */
    readonly symbol: string,
    /** Absent for an undeclared name and for a static local. */
    public entity: Entity | undefined,
    readonly linkage: Linkage,
  ) {}

  get isMentionedElsewhere(): boolean {
    return this.linkage.files.some(
      ({ scope }) => scope.isMentionedElsewhere(this.key) || scope.isMentionedInDeadText?.(this.key),
    );
  }

  get isSystemName(): boolean {
    return this.entity?.storage === 'external' && this.linkage.files[0].scope.isSystemName(this.key);
  }

  record(use: NameUse, summary: Summary, path: string): void {
    this.escapes ??= use.escapes;
    if (use.variable && !this.variable?.pinned) this.variable = use.variable;
    this.isSpawned ||= use.isSpawned;
    this.isRead ||= use.isRead;
    this.isHandle ||= use.isHandle;
    if (use.arity !== undefined) this.arity = (this.arity ?? use.arity) === use.arity ? use.arity : NaN;
    if (use.isReferenced) this.references++;
    if (!use.isDefined) return;
    this.definitions++;
    this.definition = summary;
    this.path = path;
    this.hasConditionalDefinition ||= summary.conditions.length > 0;
  }

  /** Merges another file's declaration of an external name. Declarations that disagree make the name escape. */
  mergeDeclaration(other: Entity | undefined): void {
    const { entity } = this;
    if (!entity || !other) {
      this.entity ??= other;
      return;
    }
    if (!haveSameLayout(entity, other)) this.escapes ??= REASONS.varies;
    const attributes = new Set([...entity.attributes, ...other.attributes]);
    this.entity = { ...entity, attributes, varies: entity.varies || other.varies, inHeader: entity.inHeader || other.inHeader };
  }
}

export class ProgramUsage {
  readonly hazards = new Set<Hazard>();
  /** For each file, by key. */
  readonly usages: readonly ReadonlyMap<string, Usage>[];
  private readonly externals = new Map<string, Usage>();

  constructor(
    files: readonly FileSummary[],
    private readonly wholeProgram: boolean,
  ) {
    for (const { scope, summaries } of files) {
      for (const { hazards } of summaries) if (hazards.size > 0) for (const hazard of hazards) this.hazards.add(hazard);
      if (scope.mayJumpBetweenCalls()) this.hazards.add('jumps between calls');
    }
    const reasons = files.map(whyOpen);
    const external = { files, isOpen: wholeProgram ? reasons.find(Boolean) : REASONS.external };
    this.usages = files.map((file, index) => this.collect(file, { files: [file], isOpen: reasons[index] }, external));
  }

  private collect({ path, scope, summaries }: FileSummary, internal: Linkage, external: Linkage): Map<string, Usage> {
    const usages = new Map<string, Usage>();
    for (const summary of summaries) {
      for (const use of summary.uses) {
        const { key } = use;
        let usage = usages.get(key);
        if (!usage) {
          const entity = use.variable?.isStaticLocal ? undefined : scope.entity(key);
          const isExternal = entity ? entity.storage === 'external' : !use.variable?.isStaticLocal;
          usage = isExternal ? this.externalUsage(key, entity, external) : new Usage(key, `${path}:${key}`, entity, internal);
          usages.set(key, usage);
        }
        usage.record(use, summary, path);
      }
    }
    return usages;
  }

  private externalUsage(key: string, entity: Entity | undefined, linkage: Linkage): Usage {
    if (!this.wholeProgram) return new Usage(key, key, entity, linkage);
    const usage = this.externals.get(key) ?? new Usage(key, key, entity, linkage);
    usage.mergeDeclaration(entity);
    this.externals.set(key, usage);
    return usage;
  }
}

function whyOpen({ openTo, hasUnknownPragma, summaries }: FileSummary): string | undefined {
  if (openTo === 'includers') return REASONS.header;
  if (hasUnknownPragma) return REASONS.unknownPragma;
  if (openTo === 'a missing header') return REASONS.missingHeader;
  return openTo || summaries.some(({ namesAnything }) => namesAnything) ? REASONS.unanalysed : undefined;
}

/** Whether two declarations of a name are of one kind, and give a variable the same cells. */
function haveSameLayout(left: Entity, right: Entity): boolean {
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

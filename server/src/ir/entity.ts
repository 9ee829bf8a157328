import type { CType } from './types';

/** A declared name. A block's variable has one object; of file-scope names, compare `name`. */
export interface Entity {
  readonly name: string;
  readonly kind: 'variable' | 'parameter' | 'function' | 'typedef' | 'enumerator';
  readonly type: CType;
  /** `static` is a static local. A block's `extern` has the storage of what it names. */
  readonly storage: 'automatic' | 'static' | 'internal' | 'external';
  readonly threadLocal: boolean;
  /** Without underscores round them. `_Noreturn` is `noreturn`, `[[nodiscard]]` is `warn_unused_result`, an assembler name is `asm`. */
  readonly attributes: ReadonlySet<string>;
  /** Another configuration may declare or define it differently. */
  readonly varies: boolean;
  /** Some header declares it. */
  readonly inHeader: boolean;
  /** Of an enumerator, where it is the same in every configuration. */
  readonly value?: bigint;
}

export const isVariable = (entity: Entity): boolean => entity.kind === 'variable' || entity.kind === 'parameter';

export const hasFileScope = (entity: Entity): boolean => entity.storage === 'internal' || entity.storage === 'external';

export const isStatic = (entity: Entity): boolean => entity.kind === 'variable' && entity.storage !== 'automatic';

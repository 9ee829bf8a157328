import type { Range } from '../graph/expression';

/** A C type, with typedefs resolved. */
export type CType = Qualifiers &
  (
    | { readonly kind: 'void' | 'floating' }
    | IntegerType
    | { readonly kind: 'pointer'; readonly target: CType }
    | { readonly kind: 'array'; readonly element: CType }
    | { readonly kind: 'function'; readonly result: CType; readonly parameters?: readonly CType[]; readonly variadic: boolean }
    | { readonly kind: 'struct' | 'union'; readonly record: RecordDefinition }
    /** It may be anything, an array too. Unless it is `volatile`, reading it is known to have no effect. */
    | { readonly kind: 'unknown' }
  );

export interface Qualifiers {
  readonly const?: boolean;
  /** It is `volatile` or `_Atomic`, or it may be so in some configuration. */
  readonly volatile?: boolean;
  /** Of an unknown type: it is `volatile` only because nothing shows that it is not. */
  readonly isVolatileByDefault?: boolean;
  /** Of an unknown type: it is one of the library's atomic ones. */
  readonly atomic?: boolean;
  /** Another configuration may give it another type. */
  readonly varies?: boolean;
  /** A compiler warns where the result of such a function, or a result of this type, is dropped. */
  readonly mustUse?: boolean;
  /** How a cast writes it: its typedef name, or the keywords of an arithmetic type. */
  readonly spelling?: string;
}

/** Enums, `_Bool` and bit-fields too. */
export interface IntegerType {
  readonly kind: 'integer';
  /** The values that it holds on every common target and in every configuration. Absent where that is not known. */
  readonly holds?: Range;
  /** The values that it holds on some common target. Absent where that is not known. */
  readonly mayHold?: Range;
}

export interface RecordDefinition {
  readonly tag?: string;
  /** Without a tag: the name of the typedef, the variable or the member that is declared with it. */
  readonly declaredAs?: string;
  /** Absent while it is incomplete, as it stays where a system header defines it. */
  readonly members?: readonly Member[];
  /** Only some configurations have some of the members, so their positions are not known. */
  readonly hasOptionalMembers?: boolean;
}

export interface Member {
  /** Absent for an anonymous struct or union, and for padding. */
  readonly name?: string;
  readonly type: CType;
  /** Only some configurations have it. */
  readonly isOptional?: boolean;
}

export const isScalar = (type: CType): boolean => type.kind === 'integer' || type.kind === 'floating' || type.kind === 'pointer';

// The keywords of C89 to C23, with those of GCC, Clang and MSVC.

import { words } from '../../../base/words';

export const ARITHMETIC_KEYWORDS = words(`void char short int long float double signed __signed __signed__ unsigned _Bool _Complex
  __complex__ __complex _Imaginary __int8 __int16 __int32 __int64 __int128 _Float16 __fp16 __bf16 __float80 __float128 _Decimal32
  _Decimal64 _Decimal128 _BitInt`);
export const TAG_KEYWORDS = words('struct union enum');
export const TYPEOF_KEYWORDS = words('typeof __typeof __typeof__ typeof_unqual __typeof_unqual__');
export const CONST_KEYWORDS = words('const __const __const__');
export const VOLATILE_KEYWORDS = words('volatile __volatile __volatile__ _Atomic');
export const THREAD_KEYWORDS = words('_Thread_local __thread');
export const STORAGE_KEYWORDS = words('typedef extern static auto register');
export const ASM_KEYWORDS = words('asm __asm __asm__');
export const ALIGNOF_KEYWORDS = words('_Alignof __alignof __alignof__');

/** Each takes arguments in parentheses. */
export const ATTRIBUTE_KEYWORDS = words('__attribute__ __attribute __declspec _Alignas');

/** They may stand among specifiers and after a `*`, and change nothing that matters here. */
export const IGNORED_KEYWORDS =
  words(`restrict __restrict __restrict__ inline __inline __inline__ __forceinline __extension__ __cdecl
  _cdecl __stdcall _stdcall __fastcall __vectorcall __thiscall __unaligned __ptr32 __ptr64 __w64 _Nullable _Nonnull _Null_unspecified
  __far _far __near _near __huge`);

export const STATEMENT_KEYWORDS = words('if else while do for switch case default goto return break continue');

/** The keywords that can start a type's name. */
export const TYPE_KEYWORDS: ReadonlySet<string> = new Set([
  ...ARITHMETIC_KEYWORDS,
  ...TAG_KEYWORDS,
  ...TYPEOF_KEYWORDS,
  ...CONST_KEYWORDS,
  ...VOLATILE_KEYWORDS,
  '__auto_type',
]);

/** The keywords that can start a declaration. */
export const SPECIFIER_KEYWORDS: ReadonlySet<string> = new Set([
  ...TYPE_KEYWORDS,
  ...THREAD_KEYWORDS,
  ...STORAGE_KEYWORDS,
  ...ATTRIBUTE_KEYWORDS,
  ...IGNORED_KEYWORDS,
  '_Noreturn',
]);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...SPECIFIER_KEYWORDS,
  ...STATEMENT_KEYWORDS,
  ...ASM_KEYWORDS,
  ...ALIGNOF_KEYWORDS,
  ...words('sizeof _Generic _Static_assert __label__ __real__ __imag__ __real __imag'),
]);

export const ASSIGNMENT_OPERATORS = words('= += -= *= /= %= &= |= ^= <<= >>=');

/** How tightly each binary operator binds. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);

/** What the tokens before and after preprocessing have in common. */
export interface Spelled {
  readonly kind: string;
  readonly text: string;
}

export const isName = (token: Spelled | undefined): boolean => token?.kind === 'identifier' && !KEYWORDS.has(token.text);

export const isQualifier = (text: string): boolean =>
  CONST_KEYWORDS.has(text) || VOLATILE_KEYWORDS.has(text) || IGNORED_KEYWORDS.has(text);

/** By convention, macros are written in capitals, or are reserved names. */
export const looksLikeMacro = (name: string): boolean => /^(?:[A-Z_][A-Z0-9_]+$|__|_[A-Z])/.test(name);

export const wordsInString = (text: string): readonly string[] => text.match(/[A-Za-z_]\w*/g) ?? [];

export const isStoreOperator = (text: string): boolean => ASSIGNMENT_OPERATORS.has(text) || text === '++' || text === '--';

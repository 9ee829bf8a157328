// What the compiler and the system's headers would define.

import type { MacroFlag } from '../../compiler-flags';
import { INT, LONG, LONG_LONG, SIZE, UNSIGNED_INT, UNSIGNED_LONG, UNSIGNED_LONG_LONG, type Integer } from '../integers';
import { tokensOf } from './lexer';
import { parseMacro, type Macro } from './macros';
import { madeToken } from './raw-token';

/** The macros in force at the start of a file, given the `-D` and `-U` options. */
export function initialMacros(flags: readonly MacroFlag[]): Macro[] {
  const macros = new Map(PREDEFINED.map((macro) => [macro.name, macro]));
  for (const flag of flags) {
    if ('undefine' in flag) macros.delete(flag.undefine);
    else {
      const definition = flag.define.includes('=') ? flag.define.replace('=', ' ') : `${flag.define} 1`;
      for (const macro of macrosOf([definition], true)) macros.set(macro.name, macro);
    }
  }
  return [...macros.values()];
}

/** The text of the number that `__LINE__` gives. The real one would change an item whenever lines above it move. */
export const SOME_LINE = '__LINE__';

export interface StandardConstant {
  readonly type: Integer;
  /** On x86-64 Linux, for choosing a branch of an `#if`. */
  readonly value: bigint;
  readonly isSameEverywhere: boolean;
}

export const STANDARD_CONSTANTS: ReadonlyMap<string, StandardConstant> = new Map([
  ...limits('SCHAR', 'UCHAR', 8, INT, INT),
  ...limits('SHRT', 'USHRT', 16, INT, INT),
  ...limits('INT', 'UINT', 32, INT, UNSIGNED_INT),
  ...limits('LLONG', 'ULLONG', 64, LONG_LONG, UNSIGNED_LONG_LONG),
  ...limits('INT8', 'UINT8', 8, INT, INT),
  ...limits('INT16', 'UINT16', 16, INT, INT),
  ...limits('INT32', 'UINT32', 32, INT, UNSIGNED_INT),
  ...limits('INT64', 'UINT64', 64, LONG_LONG, UNSIGNED_LONG_LONG),
  ...limits('INTMAX', 'UINTMAX', 64, LONG_LONG, UNSIGNED_LONG_LONG),
  ...limits('LONG', 'ULONG', 64, LONG, UNSIGNED_LONG),
  ...limits('INTPTR', 'UINTPTR', 64, LONG, SIZE),
  ...limits('PTRDIFF', 'SIZE', 64, LONG, SIZE),
  ['CHAR_BIT', { type: INT, value: 8n, isSameEverywhere: true }],
  ['CHAR_MIN', { type: INT, value: -128n, isSameEverywhere: false }],
  ['CHAR_MAX', { type: INT, value: 127n, isSameEverywhere: false }],
]);

const PREDEFINED: readonly Macro[] = [
  ...macrosOf(
    [
      '__STDC__ 1',
      '__STDC_HOSTED__ 1',
      '__STDC_VERSION__ 201710L',
      '__GNUC__ 12',
      '__GNUC_MINOR__ 2',
      '__GNUC_PATCHLEVEL__ 0',
      '__linux__ 1',
      '__linux 1',
      '__gnu_linux__ 1',
      '__unix__ 1',
      '__unix 1',
      '__ELF__ 1',
      '__x86_64__ 1',
      '__LP64__ 1',
      '_LP64 1',
      '__CHAR_BIT__ 8',
      '__SIZEOF_SHORT__ 2',
      '__SIZEOF_INT__ 4',
      '__SIZEOF_LONG__ 8',
      '__SIZEOF_LONG_LONG__ 8',
      '__SIZEOF_POINTER__ 8',
      '__SIZEOF_SIZE_T__ 8',
      '__ORDER_LITTLE_ENDIAN__ 1234',
      '__ORDER_BIG_ENDIAN__ 4321',
      '__BYTE_ORDER__ 1234',
      '__COUNTER__ 0',
      '__SIZE_TYPE__ unsigned long',
      '__PTRDIFF_TYPE__ long',
      '__INTPTR_TYPE__ long',
      '__UINTPTR_TYPE__ unsigned long',
    ],
    true,
  ),
  ...macrosOf(
    ['__FILE__ "file"', '__DATE__ "date"', '__TIME__ "time"', '_Pragma(text)', '__pragma(...)', '__BEGIN_DECLS', '__END_DECLS'],
    false,
  ),
  ...macrosOf(['__LINE__'], false).map((macro) => ({ ...macro, body: [madeToken('number', SOME_LINE)] })),
];

function macrosOf(definitions: readonly string[], isExternal: boolean): Macro[] {
  return definitions.flatMap((definition) => parseMacro(tokensOf(definition), isExternal) ?? []);
}

function limits(
  signed: string,
  unsigned: string,
  bits: number,
  signedType: Integer,
  unsignedType: Integer,
): [string, StandardConstant][] {
  const half = 1n << BigInt(bits - 1);
  const isSameEverywhere = signedType !== LONG;
  return [
    [`${signed}_MIN`, { type: signedType, value: -half, isSameEverywhere }],
    [`${signed}_MAX`, { type: signedType, value: half - 1n, isSameEverywhere }],
    [`${unsigned}_MAX`, { type: unsignedType, value: 2n * half - 1n, isSameEverywhere }],
  ];
}

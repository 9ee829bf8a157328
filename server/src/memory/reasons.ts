import type { OpaqueCause } from '../ir/ir';

/** Why a variable is pinned, as the hover says it. */
export const REASONS = {
  address: 'its address is kept, or reaches code that is not followed',
  volatile: 'it is volatile or atomic',
  array: 'its elements may be volatile, or their type is not known',
  union: 'it is a union whose members may be volatile, or are not known',
  unknownType: 'its type is not known',
  complexStruct: 'it has a member that cannot be tracked',
  largeStruct: 'it has too many members',
  varies: 'another configuration may declare it differently',
  pragma: 'a pragma may change how it is shared',
  unknownPragma: 'a pragma that is not understood may bear on it',
  floatingFlags: 'the program may test the floating-point flags that its function raises',
  nonLocalJump: 'control may jump between calls, as with setjmp',
  nestedFunction: 'a nested function may use it',
  unanalysed: 'code that is not analysed names it',
  external: 'other files can use it',
  header: 'a header declares it',
  undefined: 'its definition is not among the analysed files',
  duplicate: 'it has several definitions',
  missingHeader: 'a missing header may use it',
} as const;

/** A reason that names a callee, as the general one. */
export const generalized = (reason: string): string => (reason.startsWith('its address ') ? REASONS.address : reason);

/** The reason to pin a variable that an opaque instruction captures or names, by the instruction's cause. */
export const CAPTURED_BY: Readonly<Record<OpaqueCause, string>> = {
  assembly: 'it is an operand of assembly code',
  macro: 'it is passed to what may be a macro',
  pragma: REASONS.pragma,
  'other declaration': REASONS.varies,
  unparsed: REASONS.unanalysed,
};

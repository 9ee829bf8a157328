import type { Span } from '../graph/flow-graph';
import type { OpaqueCause } from '../ir/ir';

/** Why an object is not tracked, as a clause, and the text that is to blame, if there is any. */
export interface Escape {
  readonly why: string;
  readonly span?: Span;
}

export const passedTo = (callee: string): string => `its address is passed to ${callee}, which may keep it`;
export const isAboutAddress = (reason: string): boolean => reason.startsWith('its address');

/** Why a variable is pinned, as the hover says it. */
export const REASONS = {
  address: 'its address is kept, or reaches code that is not followed',
  returned: 'its address is returned',
  stored: 'its address is stored in memory',
  number: 'its address is used as a number',
  oddAccess: 'its address is used for an access that is volatile, or of a type that is not known',
  staticPassed: 'its address is passed to a function, and only that of a local is followed there',
  notFollowed: 'its address is in a function whose pointers are not followed',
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
  registers: "its function works on the processor's registers or flags",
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
export const generalized = (reason: string): string => (isAboutAddress(reason) ? REASONS.address : reason);

/** The reason to pin a variable that an opaque instruction captures or names, by the instruction's cause. */
export const CAPTURED_BY: Readonly<Record<OpaqueCause, string>> = {
  assembly: 'it is an operand of assembly code',
  macro: 'it is passed to what may be a macro',
  pragma: REASONS.pragma,
  'other declaration': REASONS.varies,
  unparsed: REASONS.unanalysed,
};

// The attributes that are understood. Any other may change what a variable or a function means, and so pins.

import { words } from '../base/words';

/** They say nothing about who may read a variable, or about what it holds at first. */
export const INERT_ON_VARIABLES =
  words(`aligned align packed deprecated unavailable visibility common nocommon tls_model thread mode
  vector_size ext_vector_type nonstring may_alias uninitialized nodebug annotate no_sanitize no_sanitize_address transparent_union
  designated_init counted_by guarded_by pt_guarded_by flag_enum enum_extensibility availability noreturn warn_unused_result nonnull
  format format_arg sentinel malloc alloc_size const pure cdecl stdcall fastcall regparm ms_abi sysv_abi noescape`);

/** With these, a call by name still goes to the definition, and nothing else calls it. */
export const INERT_ON_FUNCTIONS: ReadonlySet<string> = new Set([
  ...INERT_ON_VARIABLES,
  ...words(`unused always_inline noinline gnu_inline artificial flatten noclone noipa no_icf hot cold leaf nothrow returns_nonnull
    returns_twice alloc_align assume_aligned access warning error optimize target no_instrument_function no_sanitize_thread
    no_sanitize_memory no_sanitize_undefined no_stack_protector nonnull_if_nonzero fd_arg restrict noalias dllexport dllimport
    minsize optnone noplt reproducible unsequenced`),
]);

/** A call by name goes to the definition, but the system may call it too. */
export const CALLED_BY_SYSTEM = words('constructor destructor used section interrupt signal retain');

// The attributes that are understood. Any other may change what a name means, so a variable that has one is pinned,
// and a function that has one counts as replaceable.

import { words } from '../base/words';

/** Attributes that change neither who may read a variable nor its initial value. */
export const INERT_ON_VARIABLES =
  words(`aligned align packed deprecated unavailable visibility common nocommon tls_model thread mode
  vector_size ext_vector_type nonstring may_alias uninitialized nodebug annotate no_sanitize no_sanitize_address transparent_union
  designated_init counted_by guarded_by pt_guarded_by flag_enum enum_extensibility availability noreturn warn_unused_result nonnull
  format format_arg sentinel malloc alloc_size const pure cdecl stdcall fastcall regparm ms_abi sysv_abi noescape`);

/** Attributes with which a direct call still goes to the function's definition, and which add no caller. */
export const INERT_ON_FUNCTIONS: ReadonlySet<string> = new Set([
  ...INERT_ON_VARIABLES,
  ...words(`unused always_inline noinline gnu_inline artificial flatten noclone noipa no_icf hot cold leaf nothrow returns_nonnull
    returns_twice alloc_align assume_aligned access warning error optimize target no_instrument_function no_sanitize_thread
    no_sanitize_memory no_sanitize_undefined no_stack_protector nonnull_if_nonzero fd_arg restrict noalias dllexport dllimport
    minsize optnone noplt reproducible unsequenced`),
]);

/** Attributes with which the runtime or the hardware may call a function. Direct calls still go to its definition. */
export const CALLED_BY_SYSTEM = words('constructor destructor used section interrupt signal retain');

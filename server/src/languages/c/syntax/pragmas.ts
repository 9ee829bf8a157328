// The pragmas that are understood. Any other may change what a variable or a function means, and so pins.

import { words } from '../../../base/words';

/** They only steer warnings, layout or optimisation. The lowering of OpenMP decides about its directives. */
const INERT_PRAGMAS =
  words(`once push_macro pop_macro pack message warning warn error_messages region endregion mark comment ident
  deprecated intrinsic function inline_depth optimize unroll nounroll ivdep loop hdrstop detect_mismatch diag_suppress diag_default
  diag_warning diag_error diag_remark diag_push diag_pop nv_diag_suppress map enum convert omp acc`);

const INERT_IN_NAMESPACE: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  [
    'GCC',
    words(`diagnostic system_header visibility poison dependency warning error unroll ivdep novector optimize target push_options
      pop_options reset_options`),
  ],
  ['clang', words('diagnostic system_header loop optimize assume_nonnull deprecated')],
  ['STDC', words('FP_CONTRACT CX_LIMITED_RANGE')],
]);

export function isKnownPragma([first, second]: readonly { readonly text: string }[]): boolean {
  return !first || INERT_PRAGMAS.has(first.text) || INERT_IN_NAMESPACE.get(first.text)?.has(second?.text) === true;
}

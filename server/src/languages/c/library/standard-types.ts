// The types that the standard headers declare. A project's own declaration of such a name comes first.

import { BOOL, integerOfEitherSign, POINTER_DIFFERENCE, signedInteger, SIZE, unsignedInteger } from '../integers';
import { words } from '../../../base/words';
import type { CType } from '../../../ir/types';

const INTEGERS: readonly CType[] = [
  ...[8, 16, 32, 64].flatMap((bits) => [
    ...[`int${bits}_t`, `int_least${bits}_t`].map((name) => signedInteger(name, bits)),
    ...[`uint${bits}_t`, `uint_least${bits}_t`, `u_int${bits}_t`].map((name) => unsignedInteger(name, bits)),
    signedInteger(`int_fast${bits}_t`, bits, 64),
    unsignedInteger(`uint_fast${bits}_t`, bits, 64),
  ]),
  SIZE,
  POINTER_DIFFERENCE,
  { ...BOOL, spelling: 'bool' },
  ...['ssize_t', 'intptr_t', 'off_t', 'pid_t', 'blkcnt_t', 'blksize_t', 'suseconds_t'].map((name) => signedInteger(name, 32, 64)),
  ...['uintptr_t', 'u_long'].map((name) => unsignedInteger(name, 32, 64)),
  ...['intmax_t', 'off64_t'].map((name) => signedInteger(name, 64)),
  ...['char32_t', 'in_addr_t', 'u_int'].map((name) => unsignedInteger(name, 32)),
  ...['char16_t', 'in_port_t', 'u_short'].map((name) => unsignedInteger(name, 16)),
  ...['char8_t', 'cc_t', 'u_char'].map((name) => unsignedInteger(name, 8)),
  unsignedInteger('uintmax_t', 64),
  signedInteger('__int128_t', 128),
  unsignedInteger('__uint128_t', 128),
  ...[
    ...words(`wchar_t wint_t time_t clock_t mode_t uid_t gid_t id_t ino_t dev_t nlink_t socklen_t useconds_t key_t nfds_t rlim_t speed_t
    tcflag_t clockid_t fsblkcnt_t fsfilcnt_t errno_t regoff_t memory_order`),
  ].map((name) => integerOfEitherSign(name, 16, 64)),
  ...['sig_atomic_t', 'sa_family_t'].map((name) => integerOfEitherSign(name, 8, 64)),
];

const FLOATING = words('float_t double_t _Float32 _Float64 _Float128 _Float32x _Float64x');

/** Structs whose members are not known. */
const RECORDS = words('FILE DIR div_t ldiv_t lldiv_t imaxdiv_t fd_set regex_t regmatch_t glob_t wordexp_t siginfo_t stack_t');

/** On some target each is a number, a pointer, a struct, a union or an array. */
const OPAQUE =
  words(`va_list __builtin_va_list __gnuc_va_list jmp_buf sigjmp_buf ucontext_t mcontext_t fpos_t mbstate_t sigset_t fenv_t
  fexcept_t max_align_t nullptr_t locale_t iconv_t timer_t mqd_t sem_t cpu_set_t caddr_t sighandler_t wctype_t wctrans_t pthread_t
  pthread_attr_t pthread_mutex_t pthread_mutexattr_t pthread_cond_t pthread_condattr_t pthread_rwlock_t pthread_rwlockattr_t
  pthread_barrier_t pthread_barrierattr_t pthread_key_t pthread_once_t posix_spawnattr_t posix_spawn_file_actions_t thrd_t thrd_start_t
  mtx_t cnd_t tss_t tss_dtor_t once_flag omp_lock_t omp_nest_lock_t`);

const VOLATILE =
  words(`pthread_spinlock_t atomic_flag atomic_bool atomic_char atomic_schar atomic_uchar atomic_short atomic_ushort
  atomic_int atomic_uint atomic_long atomic_ulong atomic_llong atomic_ullong atomic_size_t atomic_ptrdiff_t atomic_intptr_t
  atomic_uintptr_t atomic_intmax_t atomic_uintmax_t atomic_wchar_t atomic_char16_t atomic_char32_t
  ${INTEGERS.flatMap(({ spelling = '' }) => (/_(least|fast)/.test(spelling) ? `atomic_${spelling}` : [])).join(' ')}`);

export const STANDARD_TYPES: ReadonlyMap<string, CType> = new Map(
  [
    ...INTEGERS,
    ...[...FLOATING].map((spelling): CType => ({ kind: 'floating', spelling })),
    ...[...RECORDS].map((spelling): CType => ({ kind: 'struct', record: {}, spelling })),
    ...[...OPAQUE].map((spelling): CType => ({ kind: 'unknown', spelling })),
    ...[...VOLATILE].map((spelling): CType => ({ kind: 'unknown', volatile: true, atomic: true, spelling })),
  ].map((type) => [type.spelling ?? '', type]),
);

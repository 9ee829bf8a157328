// Look-ups in the table of libc and POSIX, whose headers are not read.

import { obtain } from '../../../base/collections';
import { words } from '../../../base/words';
import { COMPILER, type HeaderContents, OTHER_HEADERS, PLAIN_HEADERS, UBIQUITOUS_HEADERS } from './table';

export type Trait = keyof HeaderContents;

export interface LibraryName {
  readonly traits: ReadonlySet<Trait>;
  /** The name is the library's only where one of these is included. Empty where it always is. */
  readonly headers: readonly string[];
}

/** With their `.h`. */
export const STANDARD_HEADERS: ReadonlySet<string> = new Set(
  [...Object.keys(UBIQUITOUS_HEADERS), ...Object.keys(OTHER_HEADERS), ...words(PLAIN_HEADERS)].map((name) => `${name}.h`),
);

export const LIBRARY: ReadonlyMap<string, LibraryName> = indexByName();

/** What the library has of this name, whether or not its header is included. */
export function libraryName(name: string): LibraryName | undefined {
  const known = LIBRARY.get(name);
  if (known || !name.startsWith('__')) return known;
  return obtain(BUILT_INS, name, builtIn) ?? undefined;
}

const BUILT_INS = new Map<string, LibraryName | null>();

function builtIn(name: string): LibraryName | null {
  const [, family, plain] = /^__(builtin|atomic|sync)_(\w+)/.exec(name) ?? [];
  if (!family) return null;
  return { traits: (family === 'builtin' && LIBRARY.get(plain)?.traits) || new Set(['others']), headers: [] };
}

/** A program sets up libc or its allocator by defining one of these. */
const HOOKS =
  words(`argp_program_version argp_program_version_hook argp_program_bug_address argp_err_exit_status error_one_per_line
  error_print_progname program_invocation_name program_invocation_short_name obstack_alloc_failed_handler obstack_exit_failure
  re_syntax_options optreset malloc_conf malloc_message malloc_options`);

/** Whether a global may be the library's, or have a reserved name that the compiler's own code reads, such as `__stack_chk_guard`. */
export const runtimeMayRead = (global: string): boolean => LIBRARY.has(global) || HOOKS.has(global) || global.startsWith('__');

const UNDECLARED_GLOBALS = words('etext edata end sys_errlist sys_nerr sys_siglist');

/** Whether the system may define a global that a program declares for itself. */
export const systemMayDefine = (global: string): boolean =>
  runtimeMayRead(global) || UNDECLARED_GLOBALS.has(global) || global[0] === '_';

/** It evaluates each argument, and changes none that is passed by value. */
export const isFunction = ({ traits }: LibraryName): boolean =>
  !traits.has('others') && !traits.has('assertions') && !traits.has('returnsTwice');

export const NON_LOCAL_JUMPS: ReadonlySet<string> = new Set([
  ...[...LIBRARY].flatMap(([name, { traits }]) => (traits.has('returnsTwice') ? name : [])),
  '__builtin_setjmp',
]);

/** Libraries hide `setjmp` in macros with names such as `TRY`, `PG_TRY` and `fz_try`. */
export const mayCatchExceptions = (undeclared: string): boolean => /(^|_)try$/i.test(undeclared);

/** Which arguments name a new thread's function and its handle. */
export const THREAD_CREATORS: ReadonlyMap<string, { readonly handle: number; readonly routine: number }> = new Map([
  ['pthread_create', { handle: 0, routine: 2 }],
  ['thrd_create', { handle: 0, routine: 1 }],
]);

/** Their first argument is the handle. */
export const THREAD_JOINERS = words('pthread_join thrd_join');

function indexByName(): Map<string, LibraryName> {
  const index = new Map<string, { traits: Set<Trait>; headers: string[] }>();
  const add = (contents: HeaderContents, header?: string): void => {
    for (const [trait, names] of Object.entries(contents) as [Trait, string][]) {
      for (const name of words(names)) {
        const entry = obtain(index, name, () => ({ traits: new Set<Trait>(), headers: [] }));
        entry.traits.add(trait);
        if (header) entry.headers.push(`${header}.h`);
      }
    }
  };
  for (const contents of [COMPILER, ...Object.values(UBIQUITOUS_HEADERS)]) add(contents);
  for (const [header, contents] of Object.entries(OTHER_HEADERS)) add(contents, header);
  return index;
}

// What functions of ISO C and POSIX do through their pointer arguments. Any that is not listed may keep a pointer, as
// `strtok`, `setvbuf` and `putenv` do, store one through another, as `strtol` does, or call back, as `qsort` does.

import { words } from '../../../base/words';
import type { LibraryMemory } from '../../../ir/ir';

const GROUPS: readonly (readonly [string, LibraryMemory])[] = [
  ['malloc calloc strdup strndup', { mayWrite: false, result: 'block' }],
  ['free', { fills: 0, mayWrite: false }],
  [
    `strlen strnlen strcmp strncmp strcasecmp strncasecmp strcoll strspn strcspn memcmp atoi atol atoll atof puts fputs fwrite
      perror write pwrite send sendto fopen open access unlink remove rename mkdir rmdir chdir getenv system assert`,
    { mayWrite: false },
  ],
  ['strchr strrchr strstr strpbrk memchr', { mayWrite: false, result: 'inside' }],
  ['memset memcpy memmove strcpy strncpy fgets', { fills: 0, mayWrite: false, result: 'inside' }],
  ['strcat strncat', { mayWrite: true, result: 'inside' }],
  ['fread strftime time pipe', { fills: 0, mayWrite: false }],
  ['read pread recv', { fills: 1, mayWrite: false }],
  // With `%n` they write through an argument.
  ['sprintf snprintf', { fills: 0, mayWrite: true }],
  ['sscanf fscanf', { scansInto: 2, mayWrite: true }],
  ['scanf', { scansInto: 1, mayWrite: true }],
  ['printf fprintf dprintf stat fstat lstat gettimeofday clock_gettime waitpid', { mayWrite: true }],
];

export const LIBRARY_MEMORY: ReadonlyMap<string, LibraryMemory> = new Map(
  GROUPS.flatMap(([names, memory]) => [...words(names)].map((name) => [name, memory] as const)),
);

/** They neither read the bytes that a pointer leads to, nor keep it. */
export const IGNORES_POINTERS =
  words(`malloc calloc realloc reallocarray aligned_alloc alloca free memset bzero explicit_bzero assert
  prefetch expect types_compatible_p object_size constant_p va_start va_end va_copy`);

/** Between two objects of one type, they copy each member to itself. */
export const COPIES_BLOCK = words('memcpy memmove');

/** They are told how many bytes lie at their pointer, or in each element there. */
export const TAKES_BLOCK = words('memcpy memmove memset qsort bsearch');

/** Their result has the contents of their first argument. */
export const RETURNS_ARGUMENT = words('memcpy memmove memset realloc reallocarray');

/** For a function that only hands pointers on to its callback: which argument goes to which parameter of that. */
export const CALLS_BACK_WITH: ReadonlyMap<string, readonly (readonly [number, number])[]> = new Map([
  ['pthread_create', [[3, 0]]],
  ['thrd_create', [[2, 0]]],
  [
    'qsort',
    [
      [0, 0],
      [0, 1],
    ],
  ],
  [
    'bsearch',
    [
      [0, 0],
      [1, 1],
    ],
  ],
]);

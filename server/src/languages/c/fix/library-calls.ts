// What compilers say about a call whose result is dropped.

import { withoutParentheses } from '../lower/syntax';
import type { ExpressionOf } from '../ast';

/** glibc declares these `warn_unused_result`, some only under `_FORTIFY_SOURCE`. */
const RESULT_NEEDED = wordsOf(`
  malloc calloc realloc reallocarray aligned_alloc valloc memalign posix_memalign realpath canonicalize_file_name mkstemp mkstemps
  mkostemp mkostemps mkdtemp system getloadavg posix_openpt ptsname getsubopt mbstowcs wctomb rpmatch
  fopen freopen fdopen fmemopen fopencookie open_memstream popen tmpfile tmpnam tempnam fread fread_unlocked fgets fgets_unlocked gets
  getline getdelim scanf fscanf vscanf vfscanf asprintf vasprintf ftell ftello feof ferror fileno fgetws
  read write pread pwrite readv writev preadv pwritev pipe pipe2 dup chdir fchdir getcwd getwd chroot chown fchown lchown fchownat
  link linkat symlink symlinkat readlink readlinkat truncate ftruncate lockf nice daemon brk faccessat getgroups ttyname_r
  setuid setgid seteuid setegid setreuid setregid setresuid setresgid sethostname setdomainname getdomainname sethostid
  getrandom getentropy`);

/** Library functions that are called for their effects. Any other undeclared name may be pure, or a macro. */
const RESULT_OPTIONAL = wordsOf(`
  printf fprintf sprintf snprintf dprintf vprintf vfprintf vsprintf vsnprintf puts fputs putc fputc putchar fwrite fflush fclose
  getc fgetc getchar ungetc sscanf fseek fseeko setvbuf remove rename memcpy memmove memset strcpy strncpy strcat strncat strtok
  strtol strtoul strtoll strtoull strtod strftime time rand raise signal sigaction atexit setenv setlocale
  open close lseek dup2 unlink mkdir rmdir stat fstat lstat fcntl ioctl fsync kill fork wait waitpid sleep usleep nanosleep poll select
  send recv connect bind listen shutdown setsockopt gettimeofday clock_gettime munmap execv execve execvp execl execlp`);

/** Compilers know these to be pure however they are declared. */
const PURE_BUILT_IN = new RegExp(
  `^(${[
    '__builtin_\\w+',
    'str(n?len|n?cmp|n?casecmp|r?chr|str|c?spn|pbrk)',
    'mem(cmp|chr)',
    'l{0,2}abs',
    'ato(i|ll?|f)',
    'is(alnum|alpha|ascii|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit)',
    'to(lower|upper)',
    '(fabs|floor|ceil|round|trunc|fmin|fmax|copysign|sin|cos|tan|atan|sqrt|pow|exp|log)[fl]?',
  ].join('|')})$`,
);

/** gcc warns where the result is dropped, and a cast to `void` does not silence it. */
export function needsItsResult(call: ExpressionOf<'call'>): boolean {
  const callee = withoutParentheses(call.callee);
  if (callee.kind !== 'name') return false;
  if (callee.entity?.attributes.has('warn_unused_result')) return true;
  return RESULT_NEEDED.has(callee.name) && (callee.entity?.storage ?? 'external') === 'external';
}

/** As a statement of its own it may be said to have no effect. */
export function mayBePure(call: ExpressionOf<'call'>): boolean {
  const callee = withoutParentheses(call.callee);
  if (callee.kind !== 'name' || needsItsResult(call)) return false;
  const { name, entity } = callee;
  if (entity?.attributes.has('pure') || entity?.attributes.has('const') || PURE_BUILT_IN.test(name)) return true;
  return !entity && !RESULT_OPTIONAL.has(name) && !/^(pthread|thrd|mtx|cnd|sem)_(?!self|equal|current|getspecific)/.test(name);
}

function wordsOf(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

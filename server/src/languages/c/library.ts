// What matters of libc and POSIX. System headers are not read, so these names are usually undeclared.

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** It behaves as a function does: it evaluates each argument, and changes none that is passed by value. */
export function isLibraryFunction(name: string): boolean {
  const plain = withoutBuiltinPrefix(name);
  return (
    FUNCTIONS.has(plain) ||
    MATHEMATICS.has(plain) ||
    MATHEMATICS.has(plain.replace(/[fl]$/, '')) ||
    neverReturns(name) ||
    (FUNCTION_FAMILIES.test(name) && !name.startsWith('pthread_cleanup'))
  );
}

/** It belongs to the system, so it is no macro of a missing project header, and the system may use a definition of it. */
export function isLibraryName(name: string): boolean {
  return isLibraryFunction(name) || OTHER_NAMES.has(name) || NON_LOCAL_JUMPS.has(name) || NAME_FAMILIES.test(name);
}

export function neverReturns(name: string): boolean {
  return NEVER_RETURN.has(withoutBuiltinPrefix(name)) || name === '__builtin_unreachable' || name === '__builtin_trap';
}

/** They never return where a system header declares them, but programs use these names for functions of their own too. */
export const FATAL_ERRORS = words('err errx verr verrx');

/** Macros that only read their arguments, and that some builds drop. */
export const ASSERTIONS = words('assert assert_perror');

/** After one of these, a later call may continue somewhere else than where it was made. */
export const NON_LOCAL_JUMPS = words(`
  setjmp _setjmp sigsetjmp __sigsetjmp __builtin_setjmp savectx vfork getcontext setcontext swapcontext makecontext __try`);

/** Libraries hide `setjmp` in macros with names such as `TRY`, `PG_TRY` and `fz_try`. */
export const mayCatchExceptions = (undeclared: string): boolean => /(^|_)try$/i.test(undeclared);

/** Which arguments name a new thread's function and its handle. */
export const THREAD_CREATORS: ReadonlyMap<string, { readonly handle: number; readonly routine: number }> = new Map([
  ['pthread_create', { handle: 0, routine: 2 }],
  ['thrd_create', { handle: 0, routine: 1 }],
]);

/** Their first argument is the handle. */
export const THREAD_JOINERS = words('pthread_join thrd_join');

const withoutBuiltinPrefix = (name: string): string => (name.startsWith('__builtin_') ? name.slice('__builtin_'.length) : name);

const NEVER_RETURN = words('abort exit _exit _Exit quick_exit longjmp _longjmp siglongjmp pthread_exit thrd_exit __assert_fail');

const FUNCTIONS = words(`
  printf fprintf sprintf snprintf dprintf asprintf vprintf vfprintf vsprintf vsnprintf vdprintf vasprintf scanf fscanf sscanf
  vscanf vfscanf vsscanf puts fputs putc fputc putchar getc fgetc getchar fgets ungetc getline getdelim perror fopen fdopen
  freopen fclose fflush fread fwrite fseek fseeko ftell ftello rewind fgetpos fsetpos feof ferror clearerr fileno setbuf setvbuf
  remove rename tmpfile tmpnam popen pclose flockfile funlockfile getc_unlocked putc_unlocked
  malloc calloc realloc reallocarray free aligned_alloc posix_memalign alloca atexit at_quick_exit getenv setenv unsetenv putenv
  system qsort bsearch abs labs llabs div ldiv rand srand random srandom atoi atol atoll atof strtol strtoll strtoul strtoull
  strtod strtof strtold strtoimax strtoumax mkstemp mkdtemp realpath mblen mbtowc wctomb mbstowcs wcstombs wcslen
  memcpy memmove memset memcmp memchr strlen strnlen strcpy strncpy stpcpy strcat strncat strcmp strncmp strcasecmp strncasecmp
  strcoll strxfrm strchr strrchr strstr strspn strcspn strpbrk strtok strtok_r strsep strdup strndup strerror strerror_r bzero
  isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit tolower toupper
  time clock difftime mktime gmtime gmtime_r localtime localtime_r asctime ctime strftime nanosleep clock_gettime gettimeofday
  setlocale localeconv signal raise kill alarm pause sleep usleep sigaction sigemptyset sigfillset sigaddset sigdelset
  sigprocmask sigsuspend sigwait open openat creat close read write pread pwrite readv writev lseek dup dup2 pipe fcntl ioctl
  fsync ftruncate stat fstat lstat access chmod fchmod chown fchown umask link unlink symlink readlink mkdir rmdir chdir getcwd
  opendir readdir closedir utime utimes isatty tcgetattr tcsetattr fork execv execve execvp execl execlp wait waitpid getpid
  getppid getuid geteuid getgid sysconf getopt getopt_long mmap munmap mprotect select poll socket bind listen accept connect
  send sendto recv recvfrom shutdown setsockopt getsockopt getaddrinfo freeaddrinfo htons htonl ntohs ntohl syslog
  dlopen dlsym dlclose dlerror sched_yield call_once
  expect clz clzl clzll ctz ctzl ctzll popcount popcountl popcountll ffs bswap16 bswap32 bswap64 prefetch`);

const MATHEMATICS = words(`
  sin cos tan asin acos atan atan2 sinh cosh tanh exp exp2 expm1 log log2 log10 log1p pow sqrt cbrt hypot fabs floor ceil
  round lround llround trunc rint lrint fmod modf frexp ldexp fmin fmax fma copysign isnan isinf isfinite signbit`);

const FUNCTION_FAMILIES = new RegExp(
  '^(pthread_(create|join|detach|self|equal|cancel|kill|once|sigmask|[gs]etspecific|(attr|mutex|cond|rwlock|barrier|spin|key)\\w+)' +
    '|thrd_(create|join|detach|current|equal|sleep|yield)|(mtx|cnd|sem)_(init|destroy|(try|timed|un)?(lock|wait)|post|signal|broadcast)' +
    '|omp_[gs]et_\\w+)$',
);

const OTHER_NAMES = words(`
  stdin stdout stderr errno environ optarg optind opterr optopt timezone daylight tzname EOF BUFSIZ EXIT_SUCCESS EXIT_FAILURE
  SEEK_SET SEEK_CUR SEEK_END STDIN_FILENO STDOUT_FILENO STDERR_FILENO CHAR_BIT CLOCKS_PER_SEC HUGE_VAL INFINITY NAN
  EACCES EAGAIN EBADF EBUSY EDOM EEXIST EINTR EINVAL EIO ENOENT ENOMEM ENOSPC EPERM EPIPE ERANGE ETIMEDOUT EWOULDBLOCK
  SIGABRT SIGALRM SIGCHLD SIGHUP SIGINT SIGKILL SIGPIPE SIGSEGV SIGTERM SIGUSR1 SIGUSR2 SIG_DFL SIG_IGN
  O_RDONLY O_WRONLY O_RDWR O_CREAT O_EXCL O_TRUNC O_APPEND O_NONBLOCK
  LC_ALL LC_COLLATE LC_CTYPE LC_MESSAGES LC_MONETARY LC_NUMERIC LC_TIME _IOFBF _IOLBF _IONBF L_tmpnam FILENAME_MAX FLT_RADIX
  assert va_start va_arg va_end va_copy __func__ __FUNCTION__ __PRETTY_FUNCTION__`);

const NAME_FAMILIES = new RegExp(
  '^(__(builtin|atomic|sync)_|(U?(INT\\w*|L?LONG|SHRT|CHAR)|S?SIZE|PATH|RAND)_(MIN|MAX)$' +
    '|(L?DBL|FLT)_((MIN|MAX)((_10)?_EXP)?|(MANT_)?DIG|EPSILON)$)',
);

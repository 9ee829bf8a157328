// What Faint knows of ISO C and POSIX, by header. test/c/library.test.ts holds it to the machine's real headers.

/** Each property is a list of names. A name may stand in several lists, and under several headers. */
export interface HeaderContents {
  /** Functions whose result may be dropped. */
  readonly functions?: string;
  /** Functions without effects, be their result always the same or not. A compiler may warn where the result is dropped, unless it is cast to `void`. */
  readonly pure?: string;
  /** gcc warns where the result is dropped, even with a cast. glibc marks most of these only under `_FORTIFY_SOURCE`. */
  readonly mustUse?: string;
  readonly noReturn?: string;
  /** After a call of one of these, a later call may continue somewhere else than where it was made. */
  readonly returnsTwice?: string;
  /** Macros that only read their arguments, and that some builds drop. */
  readonly assertions?: string;
  /** Variables, constants, and macros that do not behave as functions do. */
  readonly others?: string;
}

const withEachWidth = (names: string): string => names.replace(/\w+/g, '$& $&f $&l');

/** Nearly every program includes these, so no other header gives their names another meaning. */
export const UBIQUITOUS_HEADERS: Readonly<Record<string, HeaderContents>> = {
  assert: { assertions: 'assert assert_perror', noReturn: '__assert_fail' },
  ctype: {
    pure: `isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit tolower toupper
      toascii`,
  },
  errno: {
    others:
      'errno EACCES EAGAIN EBADF EBUSY EDOM EEXIST EINTR EINVAL EIO ENOENT ENOMEM ENOSPC EPERM EPIPE ERANGE ETIMEDOUT EWOULDBLOCK',
  },
  float: {
    others: `FLT_RADIX ${'MIN MAX MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP DIG MANT_DIG EPSILON'.replace(/\w+/g, 'FLT_$& DBL_$& LDBL_$&')}`,
  },
  limits: { others: 'PATH_MAX SSIZE_MAX' },
  pthread: {
    functions: `create join detach cancel once setspecific getspecific key_create key_delete attr_init attr_destroy
      attr_setdetachstate attr_setstacksize attr_getstacksize attr_setscope mutex_init mutex_destroy mutex_lock mutex_trylock
      mutex_timedlock mutex_unlock mutexattr_init mutexattr_destroy mutexattr_settype cond_init cond_destroy cond_wait cond_timedwait
      cond_signal cond_broadcast condattr_init condattr_destroy condattr_setclock rwlock_init rwlock_destroy rwlock_rdlock
      rwlock_wrlock rwlock_tryrdlock rwlock_trywrlock rwlock_unlock barrier_init barrier_destroy barrier_wait spin_init spin_destroy
      spin_lock spin_trylock spin_unlock`.replace(/\w+/g, 'pthread_$&'),
    pure: 'pthread_self pthread_equal',
    noReturn: 'pthread_exit',
  },
  setjmp: { noReturn: 'longjmp _longjmp siglongjmp', returnsTwice: 'setjmp _setjmp sigsetjmp __sigsetjmp' },
  stdarg: { others: 'va_start va_arg va_end va_copy' },
  stdio: {
    functions: `printf fprintf sprintf dprintf vprintf vfprintf vsprintf vdprintf sscanf vsscanf puts fputs putc fputc putchar getc
      fgetc getchar ungetc perror fclose fflush fwrite fseek fseeko rewind fgetpos fsetpos clearerr setbuf setvbuf remove rename
      pclose flockfile funlockfile getc_unlocked putc_unlocked`,
    // gcc warns of truncation where the result of `snprintf` is dropped.
    mustUse: `snprintf vsnprintf tmpfile tmpfile64 tmpnam tmpnam_r tempnam fopen fopen64 freopen freopen64 fdopen fopencookie fmemopen
      open_memstream asprintf vasprintf scanf fscanf vscanf vfscanf fgets fgets_unlocked getdelim getline fread fread_unlocked ftell
      ftello ftello64 feof feof_unlocked ferror ferror_unlocked fileno fileno_unlocked popen ftrylockfile`,
    others: 'stdin stdout stderr EOF BUFSIZ SEEK_SET SEEK_CUR SEEK_END _IOFBF _IOLBF _IONBF L_tmpnam FILENAME_MAX',
  },
  stdlib: {
    functions: `free atexit at_quick_exit setenv unsetenv putenv qsort rand srand random srandom strtol strtoll strtoul strtoull strtod
      strtof strtold mblen mbtowc mbstowcs wcstombs`,
    pure: 'atof atoi atol atoll a64l abs labs llabs div ldiv lldiv',
    mustUse: `atof atoi atol atoll a64l abs labs llabs div ldiv lldiv l64a arc4random arc4random_uniform alloca malloc calloc realloc
      reallocarray valloc posix_memalign aligned_alloc getenv secure_getenv mkstemp mkstemp64 mkstemps mkstemps64 mkdtemp mkostemp
      mkostemp64 mkostemps mkostemps64 system canonicalize_file_name realpath bsearch ecvt fcvt gcvt qecvt qfcvt qgcvt wctomb rpmatch
      getsubopt posix_openpt ptsname getloadavg`,
    noReturn: 'abort exit _Exit quick_exit',
    others: 'EXIT_SUCCESS EXIT_FAILURE RAND_MAX',
  },
  string: {
    functions: 'memcpy memmove memset strcpy strncpy stpcpy strcat strncat strxfrm strtok strtok_r strsep strerror bzero',
    pure: `memcmp memchr memrchr rawmemchr memmem strlen strnlen strcmp strncmp strcasecmp strncasecmp strcoll strchr strrchr strchrnul
      strstr strcasestr strspn strcspn strpbrk strverscmp`,
    mustUse: 'strdup strndup strerror_r',
  },
};

const POLL: HeaderContents = { functions: 'poll', others: 'POLLIN POLLPRI POLLOUT POLLERR POLLHUP POLLNVAL' };

/** Programs also use these names for things of their own, so one is the library's only where its header is included. */
export const OTHER_HEADERS: Readonly<Record<string, HeaderContents>> = {
  'arpa/inet': { pure: 'htons htonl ntohs ntohl' },
  dirent: { functions: 'opendir readdir closedir', pure: 'alphasort versionsort' },
  dlfcn: { functions: 'dlopen dlsym dlclose dlerror' },
  err: { functions: 'warn warnx vwarn vwarnx', noReturn: 'err errx verr verrx' },
  fcntl: {
    functions: 'open openat creat fcntl',
    others: 'O_RDONLY O_WRONLY O_RDWR O_CREAT O_EXCL O_TRUNC O_APPEND O_NONBLOCK',
  },
  getopt: { functions: 'getopt getopt_long', others: 'optarg optind opterr optopt' },
  inttypes: { functions: 'strtoimax strtoumax', pure: 'imaxabs imaxdiv' },
  locale: { functions: 'setlocale localeconv', others: 'LC_ALL LC_COLLATE LC_CTYPE LC_MESSAGES LC_MONETARY LC_NUMERIC LC_TIME' },
  malloc: { mustUse: 'memalign pvalloc' },
  math: {
    functions: withEachWidth('modf frexp'),
    pure: `isnan isinf isfinite signbit ${withEachWidth(`sin cos tan asin acos atan atan2 sinh cosh tanh exp exp2 expm1 log log2 log10
      log1p pow sqrt cbrt hypot fabs floor ceil round lround llround trunc rint lrint fmod ldexp fmin fmax fma copysign`)}`,
    others: 'HUGE_VAL INFINITY NAN',
  },
  netdb: { functions: 'getaddrinfo freeaddrinfo' },
  'netinet/in': { pure: 'htons htonl ntohs ntohl' },
  omp: { functions: 'omp_set_num_threads', pure: 'omp_get_thread_num omp_get_num_threads omp_get_max_threads omp_get_wtime' },
  poll: POLL,
  sched: { functions: 'sched_yield' },
  semaphore: { functions: 'sem_init sem_destroy sem_wait sem_trywait sem_timedwait sem_post' },
  signal: {
    functions:
      'signal raise kill sigaction sigemptyset sigfillset sigaddset sigdelset sigprocmask sigsuspend sigwait pthread_kill pthread_sigmask',
    others: 'SIGABRT SIGALRM SIGCHLD SIGHUP SIGINT SIGKILL SIGPIPE SIGSEGV SIGTERM SIGUSR1 SIGUSR2 SIG_DFL SIG_IGN',
  },
  strings: { pure: 'bcmp index rindex ffs ffsl ffsll' },
  'sys/ioctl': { functions: 'ioctl' },
  'sys/mman': { functions: 'mmap munmap mprotect' },
  'sys/poll': POLL,
  'sys/random': { mustUse: 'getrandom getentropy' },
  'sys/select': { functions: 'select' },
  'sys/socket': { functions: 'socket bind listen accept connect send sendto recv recvfrom shutdown setsockopt getsockopt' },
  'sys/stat': {
    functions: 'stat fstat lstat chmod fchmod umask mkdir',
    mustUse: 'fchmodat',
    others: `S_ISUID S_ISGID S_IRWXU S_IRWXG S_IRWXO S_IFMT S_IFREG S_IFDIR S_IFLNK S_IFCHR S_IFBLK S_IFIFO
      S_IRUSR S_IWUSR S_IXUSR S_IRGRP S_IWGRP S_IXGRP S_IROTH S_IWOTH S_IXOTH`,
  },
  'sys/time': { functions: 'gettimeofday utimes select' },
  'sys/uio': { mustUse: 'readv writev preadv pwritev preadv64 pwritev64 preadv2 pwritev2 preadv64v2 pwritev64v2' },
  'sys/wait': { functions: 'wait waitpid' },
  syslog: { functions: 'syslog' },
  termios: { functions: 'tcgetattr tcsetattr' },
  threads: {
    functions: `thrd_create thrd_join thrd_detach thrd_current thrd_equal thrd_sleep thrd_yield call_once mtx_init mtx_destroy mtx_lock
      mtx_trylock mtx_timedlock mtx_unlock cnd_init cnd_destroy cnd_wait cnd_timedwait cnd_signal cnd_broadcast`,
    noReturn: 'thrd_exit',
  },
  time: {
    functions: 'time mktime gmtime gmtime_r localtime localtime_r asctime ctime strftime nanosleep clock_gettime',
    pure: 'clock difftime',
    others: 'CLOCKS_PER_SEC timezone daylight tzname',
  },
  ucontext: { returnsTwice: 'getcontext setcontext swapcontext makecontext' },
  unistd: {
    functions: `close lseek dup2 fsync access unlink rmdir isatty fork execv execve execvp execl execlp sysconf getopt alarm pause sleep usleep`,
    pure: 'getpagesize getpid getppid getuid geteuid getgid',
    mustUse: `faccessat read write pread pwrite pread64 pwrite64 pipe pipe2 chown fchown lchown fchownat chdir fchdir getcwd getwd dup
      nice getgroups setuid setreuid seteuid setgid setregid setegid setresuid setresgid ttyname_r link linkat symlink symlinkat
      readlink readlinkat sethostname sethostid getdomainname setdomainname revoke daemon chroot truncate truncate64 ftruncate
      ftruncate64 brk lockf lockf64 getentropy`,
    noReturn: '_exit',
    returnsTwice: 'vfork',
    others: 'environ optarg optind opterr optopt STDIN_FILENO STDOUT_FILENO STDERR_FILENO',
  },
  utime: { functions: 'utime' },
  wchar: {
    pure: 'wcslen wcsnlen wcscmp wcsncmp wcschr wcsrchr wcsspn wcscspn wcspbrk wcsstr wmemchr wmemcmp',
    mustUse: 'wcrtomb fgetws fgetws_unlocked',
  },
};

/** Standard headers of which no name matters. */
export const PLAIN_HEADERS = `complex fenv iso646 stdalign stdatomic stdbit stdbool stdckdint stddef stdint stdnoreturn tgmath uchar
  wctype aio cpio endian fmtmsg fnmatch ftw glob grp iconv langinfo libgen libintl monetary mqueue ndbm net/if netinet/tcp nl_types
  pwd regex search spawn sys/ipc sys/msg sys/resource sys/sem sys/shm sys/statvfs sys/times sys/types sys/un sys/utsname tar ulimit
  utmpx wordexp alloca memory sys/file sys/param`;

/** What compilers know without a header. gcc and Clang also have each library function with the prefix `__builtin_`. */
export const COMPILER: HeaderContents = {
  functions: '__builtin_prefetch',
  pure: 'expect clz clzl clzll ctz ctzl ctzll popcount popcountl popcountll bswap16 bswap32 bswap64'.replace(
    /\w+/g,
    '__builtin_$&',
  ),
  noReturn: '__builtin_unreachable __builtin_trap',
  returnsTwice: 'savectx __try',
};

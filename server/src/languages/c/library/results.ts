import { words } from '../../../base/words';

/** The functions of the library whose results are often stored and tested at once, by the type that they return. */
export const LIBRARY_RESULTS: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    int: `getc fgetc getchar getc_unlocked ungetc putc fputc putchar puts fputs printf fprintf sprintf snprintf vsnprintf vfprintf
      scanf fscanf sscanf fclose fflush fseek remove rename atoi abs rand system strcmp strncmp strcasecmp strncasecmp memcmp tolower
      toupper getopt getopt_long open openat creat close fcntl ioctl pipe dup dup2 access unlink rmdir mkdir chdir chmod fchmod stat
      fstat lstat fsync ftruncate poll select socket bind listen accept connect setsockopt getsockopt getaddrinfo kill sigaction
      pthread_create pthread_join pthread_mutex_init pthread_mutex_lock pthread_mutex_trylock pthread_mutex_unlock`,
    long: 'atol labs strtol ftell sysconf',
    size_t: 'strlen strnlen strspn strcspn fread fwrite',
    ssize_t: 'read write pread pwrite readv writev readlink send sendto recv recvfrom getline getdelim',
    pid_t: 'fork wait waitpid',
    'char *': 'fgets getenv getcwd strdup strndup strtok strtok_r strsep',
  }).map(([type, names]) => [type, words(names)]),
);

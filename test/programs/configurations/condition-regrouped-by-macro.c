// build: -DFIRST=1
// build: -DSECOND=1 -DQUIET=1
#include <stdio.h>

#define EITHER FIRST || SECOND

#ifdef QUIET
#define SHOW(value) puts("quiet")
#else
#define SHOW(value) printf("%d\n", value)
#endif

int main(int argc, char **argv) {
#if EITHER && defined(QUIET)
  int shown = 0;
  shown = argc + 1; // expect: needed
  SHOW(shown);
#endif
  (void)argv;
  return 0;
}

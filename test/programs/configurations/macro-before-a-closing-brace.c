// build:
// build: -DQUIET= -DLOUD=
#include <stdio.h>
#if defined __GNUC__ && !defined QUIET
#define QUIET _Pragma("GCC diagnostic push")
#define LOUD _Pragma("GCC diagnostic pop")
#endif
#ifndef QUIET
#define QUIET
#define LOUD
#endif
int main(int count, char **words) {
  int spare = count + 1; // expect: faint goes
  QUIET
  printf("%d %d\n", count, !words);
  LOUD
}

// build:
// build: -DNAMED
// build: -DCALLED
#include <stdio.h>
int twice(int n) { return 2 * n; }
int scale(int n) { return n; }
#ifdef NAMED
#define scale twice
#elif defined CALLED
#define scale(n) (3 * (n))
#endif
#ifndef SCALE
#define SCALE scale
#endif
#define APPLY(operator, n) operator(n)
int main(int count, char **words) {
  int spare = count + 1; // expect: faint goes
  int one = count + 2; // expect: needed
  int other = count + 3; // expect: needed
  printf("%d %d %d\n", APPLY(scale, one), SCALE(other), !words);
}

#include <stdio.h>
#include <stdlib.h>
struct small { int id; int flags; };
struct large { int id; int flags; int extra; };
int main(void) {
  struct small *small = calloc(1, sizeof *small);
  small->flags = 5; // expect: needed
  struct large *large = realloc(small, sizeof *large);
  printf("%d\n", large->flags);
}

// save.c writes a static of state.c, which it does not declare.
// build: all.c
// check: --whole-program
#include <stdio.h>
#include "state.c"
#include "save.c"

int main(void) {
  start();
  save();
  return 0;
}

// build: -I../outside
// build: -DOWN_TRACE
#include <stdio.h>

#ifdef OWN_TRACE
static void trace(void) { puts("step"); }
#else
#include "trace.h"
#endif

int main(int argc, char **argv) {
  int step;
  (void)argv;
  step = argc + 1; // expect: stays
  trace();
  return 0;
}

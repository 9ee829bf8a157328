// check: --whole-program
// build: -I../outside
#include <stdio.h>
#include "dump.h"

void start(void);

int main(void) {
  start();
  DUMP();
  return 0;
}

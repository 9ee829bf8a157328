#include <stdio.h>
#include "reset.h"

int main(int argc, char **argv) {
  int level;
  (void)argv;
  level = argc + 5; // expect: needed
  RESET(level);
  return level > 100;
}

// check: --whole-program
// build: main.c ../outside/lib.c
#include "vendor/lib.h"
int lib_verbose;
int main(void) {
  lib_verbose = 2; // expect: needed
  return lib_run();
}

// check: --whole-program
#include "hooks.h"

unsigned long __stack_chk_guard;

static int succeed(void) { return 0; }

int main(int argc, char **argv) {
  struct hooks hooks;
  (void)argv;
  __stack_chk_guard = argc; // expect: needed
  hooks.open = succeed;     // expect: needed
  return start(&hooks);
}

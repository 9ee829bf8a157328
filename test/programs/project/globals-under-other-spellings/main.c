// check: --whole-program
#include "state.h"

int level, option_width, params_, from_go;
int spare; // expect: unread-global

int main(int argc, char **argv) {
  (void)argv;
  level = argc;        // expect: needed
  option_width = argc; // expect: needed
  params_ = argc;      // expect: needed
  from_go = argc;      // expect: needed
  spare = argc;        // expect: faint goes
  return 0;
}

// check: --whole-program
#include "queue.h"

static struct ring ring;
int spare;
struct ring *main_queue(void) { return &ring; }

int main(int argc, char **argv) {
  (void)argv;
  ring.length = argc;
  ring.peak = argc; // expect: needed
  spare = argc;     // expect: faint goes
  return ring.length != 1;
}

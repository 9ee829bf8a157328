// check: --whole-program
#include <stdio.h>
#include "state.h"
#include "dump.h"

struct state state;

int main(void) {
  state.first = 'a';
  state.second = 'b'; // expect: needed
  dump();
  return state.first != 'a';
}

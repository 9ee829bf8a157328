// check: --whole-program
// build: main.c ../outside/target.c
#include <stdio.h>
extern int (*const emit)(void);
unsigned used;
int main(void) {
  used = 4; // expect: needed stays
  printf("%d\n", emit());
}

// A statement that keeps 'helper' in use would stand where some configurations lack it.
// build:
// build: -DA
#include <stdio.h>
#ifdef A
static int helper(int x) { return x; }
#define HANDLER helper
#else
#define HANDLER putchar
#endif
int main(void) {
    int (*handler)(int);
    handler = HANDLER; // expect: faint
    return 0;
}

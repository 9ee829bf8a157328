// build:
// build: -DA
#include <stdio.h>
#ifdef A
#define STATIC
#else
#define STATIC static
#endif
STATIC int limit;
STATIC int helper(int x) { return x; }
int main(void) {
    int (*handler)(int);
    int copy;
    handler = helper; // expect: faint goes
    copy = limit;     // expect: faint goes
    return 0;
}

// Where STEP seems undefined the block cannot be parsed, and the next choice is not part of it.
// build:
// build: -DA
#include <stdio.h>
#if A > 0
#define STEP(v) v++;
#elif A <= 0
#define STEP(v) v--;
#endif
#ifdef A
#define SHOW(v) printf("%d\n", v)
#else
#define SHOW(v) (void)0
#endif
int main(int argc, char **argv) {
    int spare;
    if (argv) {
        STEP(argc)
    } else {
        SHOW(argc);
    }
    spare = argc; // expect: faint
    spare = 2;
    return argc + spare < 0;
}

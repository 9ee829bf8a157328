// build:
// build: -DA
#include <stdio.h>
static void show(int limit) {
    int spare;
    spare = limit; // expect: faint
    {
#ifdef A
        int limit = 15;
#endif
        printf("%d %d\n",
#ifdef A
               1,
#else
               2,
#endif
               limit);
    }
}
int main(void) {
    show(1);
    return 0;
}

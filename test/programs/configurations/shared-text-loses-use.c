// The store is parsed once for each configuration, and only one of them has another use of 'limit'.
// build:
// build: -DA
#include <stdio.h>
static void show(int count, int limit) {
    int spare;
#ifdef A
    printf("%d\n", limit);
    if (count) {
#endif
        spare = limit; // expect: faint
        printf("%d\n", count);
#ifdef A
    }
#endif
}
int main(void) {
    show(1, 2);
    return 0;
}

// build:
// build: -DA
#include <stdio.h>
#ifdef A
#define UNUSED __attribute__((unused))
#else
#define UNUSED
#endif
static int twice(int count, int flags UNUSED) {
    int result;
    result = flags; // expect: faint goes
    result = 2 * count;
    return result;
}
int main(void) {
    printf("%d\n", twice(1, 2));
    return 0;
}

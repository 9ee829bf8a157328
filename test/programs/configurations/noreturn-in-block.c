// build:
// build: -DA
#include <stdio.h>
#include <stdlib.h>
static int run(int count) {
#ifdef A
    extern void fail(void) __attribute__((noreturn));
#else
    extern void fail(void);
#endif
    int status = 0;
    if (count > 0) {
        status = count; // expect: needed
        fail();
    }
    return status;
}
void fail(void) {
#ifdef A
    exit(0);
#endif
}
int main(void) {
    printf("%d\n", run(2));
    return 0;
}

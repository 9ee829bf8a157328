// build:
// build: -DA
#include <stdio.h>
#include <unistd.h>
static void skip(int count) {
#ifdef A
    int optind;
#endif
    optind = count; // expect: needed
}
int main(void) {
    skip(5);
    printf("%d\n", optind);
    return 0;
}

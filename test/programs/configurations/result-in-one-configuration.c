// build:
// build: -DA
#include <stdio.h>
int main(int argc, char **argv) {
    int last;
    int value = ({
        last = argc; // expect: faint
#ifdef A
        argc + 1;
#endif
    });
    printf("%d %d\n", value, !argv);
    return 0;
}

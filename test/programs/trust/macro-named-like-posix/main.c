// Without <sys/socket.h>, `accept` may be a macro of the missing header.
// build: -I../outside
#include <stdio.h>
#include "parse.h"
int main(int argc, char **argv) {
    int code;
    (void)argv;
    code = argc + 1; // expect: stays
    accept(argc > 5);
    code = 9;
    if (argc) goto fail;
    return 0;
fail:
    printf("%d\n", code);
    return 0;
}

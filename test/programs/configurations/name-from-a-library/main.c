// build: -I../outside
// build: -DA
#include <stdio.h>
#ifdef A
static int level, optind;
#else
#include <unistd.h>
#include <vendor.h>
#endif
int main(int argc, char **argv) {
#ifdef A
    int depth;
#endif
    level = argc;  // expect: needed
    optind = argc; // expect: needed
    depth = argc;  // expect: needed
    return !argv;
}

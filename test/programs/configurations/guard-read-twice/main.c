// build: -DB
// build:
// build: -DA
#include <stdio.h>
#ifdef A
#include "report.h"
#endif
#ifdef B
#include "report.h"
#endif
static int failures;
int main(int argc, char **argv) {
#ifdef A
    puts("A");
#elif defined B
    int error = argc + 1; // expect: needed
    failures = argc;      // expect: needed
    REPORT();
#endif
    return !argv;
}

#include <stdio.h>
extern int lib_verbose;
int lib_run(void) { return printf("%d\n", lib_verbose) < 0; }

#include <stdio.h>
void __wrap_trace(int level, int code) { printf("%d %d\n", level, code); }

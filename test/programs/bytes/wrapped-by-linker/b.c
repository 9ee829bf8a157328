#include <stdio.h>
void trace(int level, int code) { int c = code; printf("%d\n", level); }

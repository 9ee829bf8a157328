#include <stdio.h>
struct cmd { int calls; int arity; int flags; };
#include "table.inc"
int main(void) { commands[1].calls++; printf("%d\n", commands[1].arity); }

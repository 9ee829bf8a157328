#include <stdio.h>
#include <stdlib.h>
#include <stdint.h>
struct chunk { size_t serial; char tag; char data[]; };
struct blk { int used; long stamp; char data[]; };
int main(void) { struct blk *b = malloc(sizeof *b + 8); b->used = 1;
 b->stamp = 2;
 printf("%d %d\n", b->used, (int)((uintptr_t)b->data % 8)); }

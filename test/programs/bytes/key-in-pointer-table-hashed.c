#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct key { int a; int b; };
static int same(const void *x, const void *y) { return memcmp(*(void *const *)x, *(void *const *)y, sizeof(struct key)); }
int main(void) { static struct key p, q; struct key *v[2] = { &p, &q };
 p.b = 1; // expect: needed
 qsort(v, 2, sizeof *v, same); printf("%d\n", v[0] == &p); }

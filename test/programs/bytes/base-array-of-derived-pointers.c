#include <stdio.h>
struct base { int kind; };
struct circle { struct base base; int r; };
static int kinds(struct base **all) { return all[0]->kind; }
int main(void) { static struct circle c; struct base b; struct circle *v[1] = { &c };
 b.kind = 3;
 c.base = b; // expect: needed
 printf("%d\n", kinds((struct base **)v)); }

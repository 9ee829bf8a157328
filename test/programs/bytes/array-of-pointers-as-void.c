#include <stdio.h>
#include <stdlib.h>
struct pair { int key; int val; };
static int cmp(const void *a, const void *b) { return **(int *const *)a - **(int *const *)b; }
int main(void) { static struct pair p, q; struct pair *v[2] = { &p, &q };
  p.key = 2; // expect: needed
  q.key = 1; // expect: needed
  p.val = 10; q.val = 20; qsort(v, 2, sizeof *v, cmp); printf("%d\n", v[0]->val); }

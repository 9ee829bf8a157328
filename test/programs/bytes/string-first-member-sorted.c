#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct user { const char *name; int age; };
static int by_name(const void *x, const void *y) { return strcmp(**(const char **const *)x, **(const char **const *)y); }
int main(void) { static struct user p, q; struct user *v[2] = { &p, &q };
 p.name = "z"; q.name = "a"; p.age = 1; qsort(v, 2, sizeof *v, by_name); printf("%d\n", v[0]->age); }

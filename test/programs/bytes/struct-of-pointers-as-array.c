#include <stdio.h>
struct opt { int on; int level; };
struct ops { const char *a; const char *b; const char *c; };
int main(void) { static struct ops o; o.a = "a"; o.b = "b"; for (const char **p = &o.a; *p; p++) puts(*p); }

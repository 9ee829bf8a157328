#include <stdio.h>
struct inner { int n; int m; };
struct outer { struct inner *in; };
struct outer *get(void);
int main(void) { printf("%d\n", get()->in->m); }

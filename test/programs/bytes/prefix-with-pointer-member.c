#include <stdio.h>
struct la { int n; int m; };
struct lb { int count; int max; };
struct a { int t; struct la *l; };
struct b { int t; struct lb *l; };
static void show(struct b *b) { printf("%d\n", b->l->max); }
int main(void) { static struct la l; struct a a; l.m = 4; a.t = 0; a.l = &l; show((struct b *)&a); }

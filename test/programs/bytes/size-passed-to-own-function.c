#include <stdio.h>
#include <stdlib.h>
struct rec { int id; int stamp; };
static size_t used;
static int has_free_space(size_t n) { return used + n <= 16; }
int main(void) { struct rec *r = malloc(sizeof *r); r->id = 1; r->stamp = 2; used = 10; printf("%d %d\n", r->id, has_free_space(sizeof *r)); }

#include <stdio.h>
struct in { int x; };
struct out { int k; struct in in; };
static int get(struct out *o) { return ((struct in *)(&o->k + 1))->x; }
int main(void) { static struct out o; o.in = (struct in){ 4 }; printf("%d\n", get(&o)); }

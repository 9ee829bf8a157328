#include <stdio.h>
struct s { char a; char b; };
static void dump(void *p) { puts(p); }
int main(void) { __attribute__((cleanup(dump))) struct s s = { 0 };
 s.a = 'x'; // expect: needed
}

#include <stdio.h>
#include <string.h>
struct h { char a; char b; };
int main(void) { char buf[4]; struct h *h = memset(buf, 0, sizeof buf);
 h->a = 'x'; // expect: needed
 puts(buf); }

#include <stdio.h>
#include <string.h>
struct s { int a; int stat; int keep; };
int main(void) { static struct s x; x.keep = 5; x.stat++; memset(&x, 0, 2 * sizeof(int)); printf("%d %d\n", x.a, x.keep); }

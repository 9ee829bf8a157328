#include <stdio.h>
#include <string.h>
struct s { int first; int stat; int last; int keep; };
int main(void) { static struct s x; x.keep = 5; x.stat++; memset(&x.first, 0, 3 * sizeof(int)); printf("%d\n", x.keep); }

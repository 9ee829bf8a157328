#include <stdio.h>
struct block { int size; int check; };
static int footer(const struct block *end) { return *((const int *)end - 1); }
int main(void) {
  static struct block block;
  block.check = 7; // expect: needed
  printf("%d\n", footer(&block + 1));
}

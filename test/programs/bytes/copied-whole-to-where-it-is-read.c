#include <stdio.h>

struct half {
  char low; // expect: !unread-member
  char high;
};
struct crash {
  int address; // expect: !unread-member
};
struct ring {
  char tag;
  _Alignas(16) char spare; // expect: unread-member stays
  char bytes[16];
};
static volatile struct crash last;

int main(void) {
  struct half half;
  struct crash crash;
  static struct ring ring;
  half.low = 1; // expect: needed
  half.high = 2;
  crash.address = 3; // expect: needed
  last = crash;
  ring.spare = 4;
  printf("%d %d\n", (union { struct half from; short to; }){.from = half}.to, ring.tag + ring.bytes[0]);
  return 0;
}

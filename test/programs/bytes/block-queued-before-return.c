#include <stdio.h>
#include <stdlib.h>
#include <stdint.h>
struct ping { uint8_t kind; uint8_t seq; uint8_t spare; };
static char *pending;
static void enqueue(char *bytes) { pending = bytes; }
static void *message_new(size_t size) {
  char *frame = calloc(1, size + 8);
  frame[0] = 'M';
  enqueue(frame);
  return frame + 1;
}
int main(void) {
  struct ping *p = message_new(sizeof *p);
  p->kind = 'p'; // expect: needed
  p->seq = '1'; // expect: needed
  fwrite(pending, 1, 3, stdout);
}

#include <stdio.h>
#include <string.h>
#include <stdint.h>
struct flow { struct flow *next; uint32_t src; uint32_t dst; uint32_t port; };
#define KEY_LEN (3 * sizeof(uint32_t))
static struct flow flows[3];
static void set(struct flow *f, uint32_t s, uint32_t d) {
  f->src = s;
  f->dst = d; // expect: needed
}
int main(void) {
  set(&flows[0], 1, 2); set(&flows[1], 1, 3);
  printf("%d\n", memcmp(&flows[0].src, &flows[1].src, KEY_LEN) == 0);
}

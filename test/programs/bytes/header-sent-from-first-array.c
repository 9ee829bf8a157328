#include <stdio.h>
#include <string.h>
#include <stdint.h>
struct hdr { char magic[4]; uint8_t version; uint8_t flags; uint8_t spare[2]; };
#define HDR_LEN 6
static struct hdr h;
int main(void) {
  memcpy(h.magic, "FNT1", 4);
  h.version = 'v'; // expect: needed
  h.flags = 'f'; // expect: needed
  fwrite(h.magic, 1, HDR_LEN, stdout);
}

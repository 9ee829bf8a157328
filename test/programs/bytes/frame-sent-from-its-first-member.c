#include <stdio.h>

struct by_element {
  char to[1];
  char kind; // expect: !unread-member
};
struct by_local {
  char to;
  unsigned char kind; // expect: stays
};
struct by_length {
  unsigned char to[1];
  char kind; // expect: !unread-member
};

static int sum(const unsigned char *bytes, int length) { return length > 0 ? *bytes + sum(bytes + 1, length - 1) : 0; }

int main(void) {
  struct by_element one = {0};
  struct by_local two = {0};
  struct by_length three = {0};
  const char *start = &two.to;
  one.kind = 'a';   // expect: needed
  two.kind = 'b';   // expect: needed
  three.kind = 'c'; // expect: needed
  fwrite(&one.to[0], 1, sizeof one, stdout);
  fwrite(start, 1, sizeof two, stdout);
  printf("%d\n", sum(three.to, 2));
  return 0;
}

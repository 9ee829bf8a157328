#include <stdio.h>
#include <string.h>

struct vector {
  float x;
  float y;    // expect: !unread-member
  char spare; // expect: unread-member
};
struct size {
  int width;
  int height; // expect: stays
};
struct key {
  char kind;
  unsigned char id;
};
struct entry {
  char kind;
  unsigned char id; // expect: !unread-member
};
struct range {
  char start[0];
  char first; // expect: !unread-member
  char end[0];
};

static int sum(const float *values) { return values[0] + values[1]; }
static int area(const int *sides) { return sides[0] * sides[1]; }

int main(void) {
  struct vector vector;
  struct size size;
  struct key key = {1, 2};
  struct entry entry = {0};
  struct range range = {0};
  vector.x = 1;
  vector.y = 2; // expect: needed
  vector.spare = 3;
  size.width = 4;
  size.height = 5; // expect: needed
  entry.kind = 1;
  entry.id = 2;      // expect: needed
  range.first = 'a'; // expect: needed
  fwrite(range.start, 1, range.end - range.start, stdout);
  printf("%d %d %d\n", sum(&vector.x), area(&size.width), memcmp(&entry.kind, &key, sizeof key) == 0);
  return 0;
}

#include <stdio.h>
#include <stdlib.h>

struct row {
  long key; // expect: !unread-member
  const char *name;
};
struct pair {
  char first;
  char second; // expect: !unread-member
};

static int compare(const long *left, const long *right) { return (*left > *right) - (*left < *right); }

static void dump(bytes, length)
char *bytes;
int length;
{
  fwrite(bytes, 1, length, stdout);
}

int main(void) {
  struct row rows[2];
  struct pair pair;
  rows[0].key = 5; // expect: needed
  rows[1].key = 1; // expect: needed
  rows[0].name = "five";
  rows[1].name = "one";
  qsort(rows, 2, sizeof *rows, (int (*)(const void *, const void *))compare);
  pair.first = 'a';
  pair.second = 'b'; // expect: needed
  dump(&pair, 2);
  return puts(rows[0].name) < 0 || pair.first != 'a';
}

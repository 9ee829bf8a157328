#include <stdio.h>
#include <stdlib.h>
struct entry {
  int key;
  int order; // expect: stays
};
struct sample {
  int value;
  char note; // expect: stays
};
static int compare(const void *a, const void *b) { return ((const struct entry *)a)->key - ((const struct entry *)b)->key; }
static int sum(const int *values, int count, int stride) { return count ? *values + sum(values + stride, count - 1, stride) : 0; }
int main(void) {
  static struct entry entries[4];
  static struct sample samples[4];
  for (int i = 0; i < 4; i++) {
    entries[i].key = 4 - i;
    entries[i].order = i; // expect: faint
    samples[i].value = i;
    samples[i].note = 1;
  }
  qsort(entries, 4, 8, compare);
  printf("%d %d\n", entries[0].key, sum(&samples[0].value, 2, 2));
}

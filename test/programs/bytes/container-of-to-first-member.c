#include <stdio.h>
#include <stddef.h>
struct link { struct link *next; };
struct entry { int id; struct link link; };
int main(void) {
  static struct entry entry;
  struct link *link = &entry.link;
  entry.id = 4; // expect: needed
  printf("%d\n", *(int *)((char *)link - offsetof(struct entry, link)));
}

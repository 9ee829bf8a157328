// helpers.h includes nothing, and so knows none of the types that it works on.
// check: --whole-program
#include <stdio.h>
#include <string.h>
#include "types.h"

struct own {
  char kind;
  char mark; // expect: !unread-member
};
static struct own own;
static void *own_bytes(void) { return &own; }
void *current;

#define ELEMENT struct item
#include "helpers.h"

int main(int argc, char **argv) {
  static struct node one, other;
  static struct item item;
  static struct note note;
  Vector vector = {&item};
  (void)argv;
  item.kind = note.kind = own.kind = 'a';
  one.key.id = (char)argc; // expect: needed
  item.size = 'b'; // expect: needed
  note.text = 'c'; // expect: needed
  own.mark = 'd'; // expect: needed
  ranges[0].unused = argc; // expect: faint goes
  save(&vector);
  choose(&note);
  fwrite(current, 2, 1, stdout);
  dump();
  printf("%d %d %d\n", is_same(&one, &other), ranges[1].low, ranges[1].high);
  return !(item.kind && note.kind && own.kind && !one.key.kind);
}

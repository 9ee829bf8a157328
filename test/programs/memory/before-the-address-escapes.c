// A local is tracked until its address is taken, even where that escapes.
#include <stdio.h>

struct pair { char tag; int left, right; };

static int *kept;
static void keep(int *place) { kept = place; }
static void show(void) { printf("%d\n", kept ? *kept : -1); }
static void (*volatile look)(const void *, size_t);
static void first_byte(const void *bytes, size_t size) { printf("%d %zu\n", *(const char *)bytes, size); }

static void replaced(int n) {
  int scaled = n * 3; // expect: faint goes
  int width = scaled + 1; // expect: faint goes
  width = n + 40; // expect: needed
  keep(&width);
  width = n + 41; // expect: needed
  show();
  width = n + 42; // expect: needed
  show();
  kept = NULL;
}

static void round_a_loop(int n) {
  int level;
  for (int round = 0; round < 2; round++) {
    level = n + round; // expect: needed
    show();
    level = n + 7; // expect: needed
    keep(&level);
  }
  kept = NULL;
}

static void new_in_each_round(int n) {
  for (int round = 0; round < 2; round++) {
    int fresh;
    fresh = n - round; // expect: faint goes
    fresh = n + 8; // expect: needed
    keep(&fresh);
    show();
    kept = NULL;
  }
}

static void declared_again(int n) {
again:;
  int same = n + 9; // expect: needed
  show();
  same = n + 10;
  keep(&same);
  if (n++ < 2) goto again;
  kept = NULL;
}

static void on_one_path(int n) {
  int count = n + 11; // expect: needed
  if (n > 5) {
    count = n + 12; // expect: faint goes
    return;
  }
  if (n > 4) count = n + 13; // expect: needed
  if (n > 0) keep(&count);
  show();
  if (count == 12) puts("twelve"); // expect: !copy-constant
  kept = NULL;
}

static void members(int n) {
  struct pair pair = { 0 }; // expect: needed
  pair.tag = 'p'; // expect: needed
  pair.left = n + 14; // expect: suspect
  pair.left = n + 15; // expect: needed
  pair.right = n + 16; // expect: needed
  look(&pair.tag, sizeof pair);
}

static void wiped(int n) {
  char key[2];
  key[0] = (char)n; // expect: needed
  if (n > 0) {
    printf("%d\n", key[0]);
    key[0] = 0; // expect: needed
    return;
  }
  look(key, 1);
}

int main(int argc, char **argv) {
  (void)argv;
  look = first_byte;
  replaced(argc);
  round_a_loop(argc);
  new_in_each_round(argc);
  declared_again(argc);
  on_one_path(argc);
  members(argc);
  wiped(argc);
  return 0;
}

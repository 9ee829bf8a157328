// A store to memory is judged where a macro makes it, where its value is used, and where its target has an effect.
#include <stdio.h>

#define PUT(buffer, at, value) buffer[at] = value
#define CLEAR(buffer) buffer[0] = 0

static void unread(int n) {
  char log[4], key[4];
  char *end = key;
  int used = 0;
  int next = n + 1; // expect: faint stays
  log[used++] = (char)next; // expect: faint stays
  PUT(log, 1, (char)n); // expect: faint stays
  if ((log[2] = (char)n)) puts("set"); // expect: faint stays
  CLEAR(key); // expect: needed
  while (end < key + 4) *end++ = 0; // expect: needed
  printf("%d\n", used);
}

static void read_back(int n) {
  char text[4] = "";
  char *end = text;
  int digit = '0' + n; // expect: needed
  *end++ = (char)digit; // expect: needed
  *end++ = (char)n + 'a'; // expect: needed
  PUT(text, 2, (char)n + 'A'); // expect: needed
  puts(text);
}

int main(int argc, char **argv) {
  (void)argv;
  unread(argc);
  read_back(argc);
  return 0;
}

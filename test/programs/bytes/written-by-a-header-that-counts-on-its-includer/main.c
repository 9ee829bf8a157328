// The functions of send.h write structs as bytes, and only this file declares what they use.
// check: --whole-program
#include <stdio.h>
#include "greeting.h"

struct pair {
  char first;
  char second; // expect: !unread-member
};
struct buffer {
  void *data;
  int length;
};
struct mark {
  char open;
  char close; // expect: !unread-member
};
struct tally {
  int count;
  int spare; // expect: unread-member
};

struct greeting greeting;
struct farewell farewell;
static void *pending;
#define AT_END() fwrite(&farewell, 1, 2, stdout)

#include "send.h"

int main(int argc, char **argv) {
  struct pair pair = {0};
  struct buffer buffer = {&pair, 2};
  static struct mark mark;
  static struct tally tally;
  (void)argv;
  pair.first = greeting.head = farewell.head = mark.open = 'a';
  pair.second = 'b'; // expect: needed
  greeting.tail = 'c'; // expect: needed
  farewell.tail = 'd'; // expect: needed
  mark.close = 'e'; // expect: needed
  tally.count = argc;
  tally.spare = argc; // expect: faint goes
  pending = &mark;
  send_all(&buffer);
  return !(pair.first && greeting.head && farewell.head && mark.open && tally.count);
}

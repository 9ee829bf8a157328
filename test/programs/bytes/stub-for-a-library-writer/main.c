// Without the library, stubs drop what they are given. With it, the library reads the bytes.
// build: main.c
// build: -DHAVE_WIRE -I../outside main.c ../outside/wire.c
#include <stdio.h>

static int ignore(const void *bytes, unsigned long size) { (void)bytes; return size > 0; }

#ifdef HAVE_WIRE
#include <wire.h>
#else
static int wire_send(const void *bytes, unsigned long size) { (void)bytes; (void)size; return -1; }
static int wire_queue(const void *bytes, unsigned long size) { return bytes == NULL || !ignore(bytes, size); }
#endif

struct ping {
  char kind; // expect: !unread-member
  char hops;
};
struct pong {
  char kind; // expect: !unread-member
  char hops;
};
struct note {
  char kind; // expect: unread-member
  char hops;
};

int main(void) {
  struct ping ping;
  struct pong pong;
  struct note note;
  ping.kind = 7; // expect: needed
  pong.kind = 8; // expect: needed
  note.kind = 9;
  ping.hops = pong.hops = note.hops = 1;
  printf("%d %d %d\n", wire_send(&ping, sizeof ping), wire_queue(&pong, sizeof pong), ignore(&note, sizeof note));
  return ping.hops + pong.hops + note.hops != 3;
}

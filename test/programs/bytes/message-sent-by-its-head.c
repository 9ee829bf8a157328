#include <stdio.h>

struct head {
  unsigned char length;
};
struct ping {
  struct head head;
  char payload; // expect: !unread-member
};
struct pong {
  struct head head;
  char seen;
  char payload; // expect: stays
};
struct queued {
  struct head head;
  char spare; // expect: unread-member
};

static void send_message(const struct head *head) { fwrite(head, 1, head->length, stdout); }

int main(void) {
  struct ping ping = {0};
  struct pong pong = {0};
  struct queued queued;
  ping.head.length = 2;
  ping.payload = 'a'; // expect: needed
  pong.head.length = 3;
  pong.seen = 'b';
  pong.payload = 'c'; // expect: needed
  queued.head.length = 0;
  queued.spare = 1;
  send_message(&ping.head);
  send_message((struct head *)&pong);
  return queued.head.length + (pong.seen != 'b');
}

#include <sys/uio.h>

struct part {
  void *bytes;
  unsigned long length;
};
struct message {
  char kind; // expect: !unread-member
  char end;
};
struct descriptor {
  char channel; // expect: !unread-member
};
static struct {
  void *volatile source;
} device;

static long send_parts(const struct part *parts) { return writev(1, (const struct iovec *)parts, 1); }

int main(void) {
  static struct descriptor descriptor;
  struct message message;
  struct part part = {&message, 2};
  message.kind = 'a'; // expect: needed
  message.end = '\n';
  descriptor.channel = 1; // expect: needed
  device.source = &descriptor;
  return send_parts(&part) != 2;
}

#include <stdint.h>
#include <stdio.h>
#include <sys/uio.h>
struct frame { uint8_t sync[2]; uint8_t command; uint8_t length; };
struct settings { unsigned sum; char name[4]; int speed; };
struct packet { int references; struct { char type; } head; char body; };
struct message { short type; short length; char data[4]; };
struct request { void *owner; uint8_t code; uint32_t number; };
struct bounded { char name[8]; int unread; };
static void send(const uint8_t *bytes, size_t count) { while (count--) printf("%02x", *bytes++); }
int main(int count, char **words) {
  static struct frame frame;
  static struct settings settings;
  static struct packet packet;
  static struct message message;
  static struct request request;
  static struct bounded bounded;
  (void)words;
  frame.length = 1;
  frame.command = 7; // expect: needed
  send(frame.sync, 3 + frame.length);

  settings.speed = 2; // expect: needed
  const unsigned char *bytes = (const unsigned char *)settings.name;
  send(bytes, 8);

  packet.body = 'b'; // expect: needed
  fwrite(&packet.head, 1, count + 1, stdout);

  message.length = 66;
  message.type = 65; // expect: needed
  fwrite(message.data - 4, 1, message.length / 8, stdout);

  request.number = 8; // expect: needed
  struct iovec part = { &request.code, 8 };
  fflush(stdout);

  bounded.unread = 1; // expect: faint goes
  snprintf(bounded.name, sizeof bounded.name, "%d", count);
  printf("%s %d\n", bounded.name, count);
  return writev(1, &part, 1) < 0;
}

// build: -I../outside
#include <kernel.h>
#include <stdio.h>
struct message { u8 data[8]; };
struct reply { int code; int count; }; // expect: !unread-member
static void fill(struct message *message) {
  struct reply *reply = (struct reply *)message->data;
  reply->code = 0x41414141;
  reply->count = 0x42424242; // expect: needed
  if (reply->code) puts("filled");
}
int main(void) {
  static struct message message;
  fill(&message);
  fwrite(&message, 1, sizeof message, stdout);
}

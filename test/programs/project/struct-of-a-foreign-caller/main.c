// check: --whole-program
struct frame {
  long cause;
  long resume; // expect: !unread-member
};
struct reply {
  int code;
  int detail; // expect: stays
};
struct local {
  int used;
  int spare; // expect: unread-member
};

void trap(struct frame *frame) {
  frame->resume = frame->cause; // expect: needed
}

int answer(void *buffer) {
  struct reply *reply = buffer;
  reply->detail = 2; // expect: needed
  return reply->code;
}

int main(void) {
  struct local local;
  local.used = 0;
  local.spare = 1; // expect: faint goes
  return local.used;
}

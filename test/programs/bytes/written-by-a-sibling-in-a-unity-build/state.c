struct state {
  char mode;
  char level; // expect: !unread-member
};
static struct state saved;

static int start(void) {
  saved.mode = 'a';
  saved.level = 'b'; // expect: needed
  return putchar(saved.mode);
}

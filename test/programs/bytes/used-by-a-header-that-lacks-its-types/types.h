struct key {
  char kind;
  char id; // expect: !unread-member
};
struct node {
  struct key key;
};
struct item {
  char kind;
  char size; // expect: !unread-member
};
struct note {
  char kind;
  char text; // expect: !unread-member
};
typedef struct {
  int low;
  int unused; // expect: unread-member stays
  int high;
} Range;
extern void *current;

// Without the library, the program has structs of its own. With it, the library reads the members.
// build: main.c
// build: -DHAVE_VECTORS -I../outside main.c ../outside/vectors.c
// check: --whole-program
#include <stdio.h>

#ifdef HAVE_VECTORS
#include <vectors.h>
struct tally {
  int sent;
  int lost; // expect: unread-member
};
#else
struct vector {
  int channel; // expect: !unread-member
  long length;
};
typedef struct {
  int retries; // expect: !unread-member
  int delay;
} policy_t;
static long send_vector(const struct vector *vector) { return vector->length; }
static int set_policy(const policy_t *policy) { return policy->delay; }
#endif

int main(int argc, char **argv) {
  struct vector vector;
  (void)argv;
  vector.channel = argc; // expect: needed
  vector.length = 4;
  printf("%ld %d\n", send_vector(&vector), set_policy(&(policy_t){.retries = 3, .delay = 2}));
#ifdef HAVE_VECTORS
  static struct tally tally;
  tally.sent = argc;
  tally.lost = argc; // expect: faint goes
  printf("%d\n", tally.sent);
#endif
  return 0;
}

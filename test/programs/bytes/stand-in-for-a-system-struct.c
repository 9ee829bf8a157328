// Where the system lacks the struct and the function, the program has stand-ins. Elsewhere the system reads the members.
// build:
// build: -DNO_TIMERS
#include <stdio.h>
#include <sys/time.h>

#ifdef NO_TIMERS
struct timer {
  struct timeval it_interval, it_value;
};
#define itimerval timer
#define setitimer(which, value, old) ((void)(value), 0)
#endif

struct limit {
  int seconds; // expect: !unread-member
};
struct request {
  struct limit *limit;
};

int main(void) {
  static struct limit limit;
  struct request request = {&limit};
  struct itimerval timer = {{0, 0}, {0, 0}};
  struct timeval later = {900, 0};
  limit.seconds = 9;
  timer.it_value = later; // expect: needed
  return setitimer(ITIMER_REAL, &timer, NULL) + (fwrite(&request, 1, 0, stdout) > 0);
}

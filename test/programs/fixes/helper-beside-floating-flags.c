// build: -lm
#include <fenv.h>
#include <stdio.h>

static int days_in(int year) { return 365 + !(year % 4); }
static int third_of(int n) { return n / 3.0; }

int main(int argc, char **argv) {
  int days, third;
  (void)argv;
  feclearexcept(FE_ALL_EXCEPT);
  days = days_in(argc); // expect: faint goes
  third = third_of(argc);
  printf("%d\n", fetestexcept(FE_INEXACT) != 0);
  return 0;
}

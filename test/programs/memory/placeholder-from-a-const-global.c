#include <stdio.h>
const char *const no_error = NULL;
static const char *step(int count) { return count > 1 ? "too many" : no_error; }
int main(int count, char **words) {
  const char *error = no_error; // expect: hint stays
  error = step(count);
  printf("%d %d\n", !error, !words);
}

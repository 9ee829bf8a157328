#include <argp.h>
void set_version(void);
int main(void) {
  char *words[] = { "tool", "--version", 0 };
  set_version();
  return argp_parse(0, 2, words, 0, 0, 0);
}

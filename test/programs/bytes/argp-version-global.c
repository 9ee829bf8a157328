// check: --whole-program
#include <argp.h>
const char *argp_program_version;
int main(void) {
  char *words[] = { "tool", "--version", 0 };
  argp_program_version = "1.0"; // expect: needed
  return argp_parse(0, 2, words, 0, 0, 0);
}

// No configuration can do without these macros, so the function is parsed.
// build: -DBEGIN={ -DEND=}
// check: -DBEGIN={ -DEND=}
#include <stdio.h>

int main(int argc, char **argv)
BEGIN
  int shown, spare;
  (void)argv;
  shown = argc + 1; // expect: needed stays
  spare = argc + 2; // expect: dead-assignment
  printf("%d\n", shown);
  return 0;
END

// build: -I../outside
#include <library.h>
#include <stdio.h>
struct cast { int a, b; };
struct kept { int a, b; };
struct headed { Magic magic; int a, b; };
int main(void) {
  static struct cast cast;
  static struct kept kept;
  static struct headed headed;
  struct cast *one = &cast;
  struct kept *two = &kept;
  struct headed *three = &headed;
  one->b = 'A'; // expect: needed stays
  putchar(((Point *)one)->y);
  two->b = 'B'; // expect: needed stays
  library_data = two;
  library_flush();
  three->b = 'C'; // expect: needed stays
  fwrite(three->magic, sizeof *three, 1, stdout);
  return one->a + two->a + three->a;
}

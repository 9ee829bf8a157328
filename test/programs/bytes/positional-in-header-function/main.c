#include <stdio.h>
struct pool {
  int size;
  int hits; // expect: stays
  int limit;
};
#include "defaults.h"
int main(void) { static struct pool pool; pool.hits++; printf("%d\n", default_limit()); }

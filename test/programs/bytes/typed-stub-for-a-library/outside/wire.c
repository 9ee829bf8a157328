#include <stdio.h>

struct ping {
  char kind, hops;
};

void wire_send(const struct ping *ping) { printf("%d\n", ping->kind); }

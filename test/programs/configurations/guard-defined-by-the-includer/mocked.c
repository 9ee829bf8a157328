// A test defines the header's guard, and gives its macro another meaning.
// build: main.c
// build: mocked.c
#define RESET_H
#define RESET(x) printf("%d\n", x)
#include "main.c"

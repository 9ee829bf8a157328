#include <stdio.h>
#include <stdlib.h>
struct vec { float x, y, z; };
static float sum(const float *v, int n) { float s = 0; while (n--) s += *v++; return s; }
int main(int argc, char **argv) {
  struct vec *v = calloc(1, sizeof *v + 16);
  (void)argv;
  v->x = argc;
  v->y = argc + 1; // expect: needed
  v->z = argc + 2; // expect: needed
  printf("%g\n", sum(&v->x, 3));
  free(v);
}

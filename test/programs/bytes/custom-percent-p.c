#include <stdio.h>
#include <stdarg.h>
struct mac { unsigned char hi; unsigned char lo; };
static void logk(const char *f, ...) { va_list ap; va_start(ap, f); const unsigned char *p = va_arg(ap, void *); printf("%02x:%02x\n", p[0], p[1]); va_end(ap); }
int main(void) { static struct mac m;
  m.hi = 3; // expect: needed
  logk("%pM", &m); }

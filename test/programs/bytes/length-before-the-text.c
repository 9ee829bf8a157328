#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct str { int cap; int len; char text[]; };
static char *str_new(const char *s) {
  struct str *h = calloc(1, sizeof *h + strlen(s) + 1);
  h->len = strlen(s); // expect: needed
  strcpy(h->text, s);
  return h->text;
}
static int str_len(const char *s) { return ((const int *)s)[-1]; }
int main(void) { printf("%d\n", str_len(str_new("hello"))); }

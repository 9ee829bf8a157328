#include <stdarg.h>
#include <stdio.h>
struct request { int code; int flags; };
static void dump(const char *format, ...) {
  va_list rest;
  va_start(rest, format);
  unsigned char *bytes = va_arg(rest, void *);
  fwrite(bytes, 1, va_arg(rest, int), stdout);
  va_end(rest);
}
int main(void) {
  struct request request;
  request.code = 0x41414141;
  request.flags = 0x42424242; // expect: needed
  dump("request %p of %d bytes", &request, (int)sizeof request);
  return request.code == 0;
}

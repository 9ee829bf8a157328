// The function is looked up at run time, so nothing in the program shows what it does.
#include <dlfcn.h>
#include <stddef.h>

struct request {
  char verb; // expect: !unread-member
  char end; // expect: !unread-member
};

int main(void) {
  long (*emit)(int, const void *, size_t) = (long (*)(int, const void *, size_t))dlsym(dlopen(NULL, RTLD_NOW), "write");
  struct request request;
  request.verb = 'v';
  request.end = '\n';
  return emit(1, &request, sizeof request) < 0;
}

// check: --whole-program
// build: -rdynamic -ldl
#include <dlfcn.h>
#include <stdio.h>

int audio_abi;

int main(void) {
  char name[16];
  audio_abi = 7; // expect: needed
  snprintf(name, sizeof name, "%s_abi", "audio");
  printf("%d\n", *(int *)dlsym(dlopen(NULL, RTLD_NOW), name));
  return 0;
}

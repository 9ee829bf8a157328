#include <stdio.h>
// check: --whole-program
// build: -rdynamic
#include <dlfcn.h>
int plugin_abi;
int main(void) {
  plugin_abi = 3; // expect: needed
  int *abi = dlsym(dlopen(NULL, RTLD_NOW), "plugin_abi");
  printf("%d\n", abi ? *abi : -1);
}

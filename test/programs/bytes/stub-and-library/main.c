// build: main.c ../outside/lib.c
#include "led.h"
static int level;
int main(int argc, char **argv) { (void)argv;
  level = argc + 1; // expect: needed
  led_set(level); }

// check: --whole-program
#include "../led.h"
void led_set(int v) { }

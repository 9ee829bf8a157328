#include <stdio.h>
void led_set(int v) { printf("%d\n", v); }

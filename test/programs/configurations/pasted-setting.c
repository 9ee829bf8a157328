// build:
// build: -DA
#include <stdio.h>
#ifndef A
#define A 0
#endif
#define PASTE(a, b, c) a##b##c
#define NAME(a, b, c) PASTE(a, b, c)
static int port0_rate, port1_rate;
static void set(int rate) {
    port0_rate = rate;     // expect: needed
    port1_rate = rate + 1; // expect: needed
}
int main(int argc, char **argv) {
    int pin0_ = argc + 1; // expect: needed
    int pin1_ = argc + 2; // expect: needed
    set(argc);
    printf("%d %d %d\n", NAME(pin, A, _), NAME(port, A, _rate), !argv);
    return 0;
}

// A cleanup function, a barrier and the floating-point flags each see the first of two stores.
#include <fenv.h>
#include <stdio.h>
static int *watched;
static void report(int *guard) { printf("%d %d\n", *guard, *watched); }
void guarded(int *slot, int value) {
    {
        int guard __attribute__((cleanup(report))) = 0;
        *slot = value; // expect: needed
    }
    *slot = 2;
}
void shared(int *slot, int value) {
    *slot = value; // expect: needed
#pragma omp barrier
    *slot = 2;
}
void flagged(double *slot, double divisor) {
    *slot = 1 / divisor; // expect: needed
    *slot = 2;
}
void plain(int *slot, int value) {
    *slot = value; // expect: dead-assignment
    *slot = 2;
}
int main(int argc, char **argv) {
    static int slot;
    (void)argv;
    watched = &slot;
    guarded(&slot, argc);
    return 0;
}

#include <stdio.h>

/* Left over from tuning: counted and scaled, but never looked at. */
static unsigned long rounds;

static unsigned checksum(const char *text) {
    unsigned sum = 17;
    unsigned long cost;

    for (; *text; text++) {
        sum = sum * 31 + (unsigned char)*text;
        rounds = rounds + 1;
    }
    cost = rounds * 4;
    return sum;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        printf("%08x  %s\n", checksum(argv[i]), argv[i]);
    return 0;
}

// The call may come before the other argument reads the array through a pointer.
#include <stdio.h>
static int table[2];
static int fill(int value) {
    table[0] = value * 3; // expect: needed
    return 0;
}
int main(int argc, char **argv) {
    int *first = table, seen;
    (void)argv;
    printf("%d %d\n", (seen = *first), fill(argc));
    return 0;
}

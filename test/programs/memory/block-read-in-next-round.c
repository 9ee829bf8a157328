// Each round of the loop reads the block that the round before it filled.
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
    int *previous = NULL;
    (void)argv;
    for (int round = 0; round < 3; round++) {
        int *block = malloc(sizeof *block);
        if (!block) return 1;
        if (previous) printf("%d\n", *previous);
        free(previous);
        *block = round + argc; // expect: needed
        previous = block;
    }
    free(previous);
    return 0;
}

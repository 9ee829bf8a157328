// gcc warns of a null argument for `[static 1]`.
#include <stdio.h>
static int first(const int values[static 1], int fallback) {
    const int *copy = values; // expect: faint
    return fallback;
}
int main(int argc, char **argv) {
    int values[1] = { argc };
    const int *given = values;
    (void)argv;
    printf("%d\n", first(given, 2));
    return 0;
}

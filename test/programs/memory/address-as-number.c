// An address leaves as a distance from null, or as text, and comes back.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
    int measured, printed = 0, converted = 0;
    char text[32];
    void *back;
    long distance = (char *)&measured - (char *)0;
    (void)argv;
    measured = argc + 1; // expect: needed
    printf("%d\n", *(int *)((char *)0 + distance));
    snprintf(text, sizeof text, "%p", (void *)&printed);
    printed = argc + 2; // expect: needed
    if (sscanf(text, "%p", &back) == 1) printf("%d\n", *(int *)back);
    snprintf(text, sizeof text, "%lld", (long long)(intptr_t)&converted);
    converted = argc + 3; // expect: needed
    printf("%d\n", *(int *)(intptr_t)atoll(text));
    return 0;
}

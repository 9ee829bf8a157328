// build:
// build: -DA
#include <stdio.h>
static int next(int n) {
    int sum = n + 1; // expect: needed
    return sum;
}
#ifdef A
static void work(int n)
#else
static int work(int n)
#endif
{
#ifdef A
    next(n);
#else
    return next(n);
#endif
}
int main(void) {
#ifdef A
    work(1);
#else
    printf("%d\n", work(1));
#endif
    return 0;
}

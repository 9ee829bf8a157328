// The attribute reaches a call through a typedef and a member too.
// build: -O2 -D_FORTIFY_SOURCE=2
#include <string.h>
typedef int (*Step)(void) __attribute__((warn_unused_result));
struct table { int (*step)(void) __attribute__((warn_unused_result)); };
static int one(void) { return 1; }
int main(int argc, char **argv) {
    Step step = one;
    struct table table = { one };
    int a, b, c;
    char *copy;
    a = step(); // expect: faint stays
    b = table.step(); // expect: faint stays
    c = (*step)(); // expect: faint stays
    copy = strdup(argv[argc - 1]); // expect: faint stays
    return 0;
}

// An attribute or a pragma that nobody has listed may mean anything.
#include <stdio.h>
typedef int Register __attribute__((some_address_space));
static int boots __attribute__((some_persistence));
__attribute__((some_interposition)) static int hook(int level) {
    (void)sizeof level;
    return 0;
}
int main(int argc, char **argv) {
    Register status;
    int level, spare;
    (void)argv;
    status = argc; // expect: needed
    boots = argc; // expect: needed
    level = argc + 1; // expect: needed
    spare = argc + 2; // expect: faint goes
    return hook(level);
}

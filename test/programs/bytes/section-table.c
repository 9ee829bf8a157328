#include <stdio.h>
// check: --whole-program
struct cmd { int id; int arg; };
static struct cmd one __attribute__((section("cmds"), used));
extern int __start_cmds[];
int main(void) {
 one.arg = 4; // expect: needed
 printf("%d\n", __start_cmds[1]); }

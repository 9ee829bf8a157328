#include <stdio.h>
struct cfg { int depth; int width; };
struct job { struct cfg *cfg; };
void run(struct job *j) { printf("%d\n", j->cfg->width); }

#include <stdio.h>
#include <stdlib.h>
struct link { struct link *next; int prio; };
struct task { struct task *next; int prio; int id; };
static int top(struct link **head) { return (*head)->prio; }
int main(void) { struct task *t = calloc(1, sizeof *t);
  t->prio = 5; // expect: needed
  t->id = 1;
  printf("%d %d\n", top((struct link **)&t), t->id); }

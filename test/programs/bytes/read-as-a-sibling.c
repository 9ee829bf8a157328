#include <stdio.h>
struct node { int kind; };
struct sum { struct node base; int left; int right; };
struct binary { struct node base; int first; int second; };
static int evaluate(struct node *node) {
  struct binary *binary = (struct binary *)node;
  return node->kind ? binary->first + binary->second : 0;
}

struct shape { int sides; };
struct square { struct shape base; int side; int colour; };
struct circle { struct shape base; int radius; };
static int size(struct shape *shape) { return shape->sides ? ((struct square *)shape)->side : ((struct circle *)shape)->radius; }

int main(void) {
  static struct sum sum;
  static struct square square;
  static struct circle circle;
  sum.base.kind = 1;
  sum.left = 2; // expect: needed
  sum.right = 3; // expect: needed
  square.base.sides = 4;
  square.side = 2;
  square.colour = 1; // expect: faint goes
  circle.radius = 5;
  printf("%d %d %d\n", evaluate((struct node *)&sum), size(&square.base), size((struct shape *)&circle));
}

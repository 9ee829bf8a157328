#include <stdio.h>
// check: --whole-program
typedef struct { int w; int h; } size2;
typedef struct { size2 *size; } widget;
extern widget *root; widget *root;
int area(void);
int main(void) { static size2 s; static widget w; s.w = 2; s.h = 3; w.size = &s; root = &w; printf("%d\n", area()); }

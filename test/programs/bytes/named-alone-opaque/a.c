// check: a.c
struct inner { int n; int m; };
struct outer { struct inner *in; };
static struct inner i;
static struct outer o = { &i };
struct outer *get(void) {
 i.m = 4; // expect: needed
 return &o; }

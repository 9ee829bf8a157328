extern unsigned used;
static int count(void) { return used; }
int (*const emit)(void) = count;

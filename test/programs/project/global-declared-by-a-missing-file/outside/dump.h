extern int level;
#define DUMP() printf("%d\n", level)

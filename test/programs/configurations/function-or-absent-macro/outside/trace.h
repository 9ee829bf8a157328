#define trace() printf("%d\n", step)

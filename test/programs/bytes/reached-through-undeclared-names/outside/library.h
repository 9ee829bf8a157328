typedef struct { int x, y; } Point;
typedef char Magic[4];
static void *library_data;
#define library_flush() fwrite(library_data, 8, 1, stdout)

typedef struct { int w; int h; } size2;
typedef struct { size2 *size; } widget;
extern widget *root;
int area(void) { return root->size->w * root->size->h; }

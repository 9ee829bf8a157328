static Range ranges[] = {{1, 2, 3}, {4, 5, 6}};

typedef struct {
  ELEMENT *elements;
} Vector;

static inline void save(const Vector *vector) { fwrite(vector->elements, 2, 1, stdout); }
static inline int is_same(struct node *one, struct node *other) { return !memcmp(&one->key, &other->key, 2); }
static inline void choose(void *chosen) { current = chosen; }
static inline void dump(void) { fwrite(own_bytes(), 2, 1, stdout); }

struct file {
#ifdef INTERNAL
  int descriptor;
  int mode;
#else
  int reserved[2];
#endif
  int size;
  int unread;
};

#ifdef INTERNAL
struct stream { int position; int end; int size; };
#else
struct stream { int opaque[2]; int size; };
#endif

struct state { int count; int limit; };
struct handle {
#ifdef INTERNAL
  struct state state;
#else
  int opaque[2];
#endif
  int size;
};

void show(struct file *file, struct stream *stream, struct handle *handle);

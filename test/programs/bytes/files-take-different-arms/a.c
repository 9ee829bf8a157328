// check: --whole-program
#include <stdio.h>
#define INTERNAL
#include "library.h"
void show(struct file *file, struct stream *stream, struct handle *handle) {
  file->descriptor = 3; // expect: needed
  file->mode = 2;
  stream->position = 1; // expect: needed
  stream->end = 2;
  handle->state.count = 1; // expect: needed
  handle->state.limit = 2;
  file->unread = 1; // expect: faint goes
  printf("%d %d %d ", file->mode, stream->end, handle->state.limit);
  printf("%d %d %d\n", file->size, stream->size, handle->size);
}

#include "library.h"
int main(void) {
  struct file file = { .size = 7 };
  struct stream stream = { .size = 8 };
  struct handle handle = { .size = 9 };
  show(&file, &stream, &handle);
}

// build: -DONE_SOURCE
// build:
#ifdef ONE_SOURCE
#define DATA static
#else
#define DATA
#endif

struct value {
  int type;
};
static struct value first;
DATA struct value *top = &first;

int main(void) {
  int type;
  type = top->type; // expect: faint goes
  return top->type;
}

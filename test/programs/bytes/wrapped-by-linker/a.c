// check: --whole-program
// build: -Wl,--wrap=trace
void trace(int level, int code);
int main(int argc, char **argv) { (void)argv;
  int code = argc + 41; // expect: needed
  trace(1, code); }

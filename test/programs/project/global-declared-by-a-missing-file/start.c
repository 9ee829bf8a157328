int level;

void start(void) {
  level = 3; // expect: stays
}

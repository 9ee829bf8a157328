// check: --whole-program
struct cfg { int depth; int width; };
struct job { struct cfg *cfg; };
void run(struct job *j);
int main(void) { static struct cfg c; struct job j; 
  c.depth = 3;
  c.width = 4; // expect: needed
  j.cfg = &c; run(&j); }

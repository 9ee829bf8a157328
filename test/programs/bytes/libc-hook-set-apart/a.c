// check: --whole-program
const char *argp_program_version;
void set_version(void) {
  argp_program_version = "1.0"; // expect: needed
}

// The pragma may place the static where something else reads it.
#pragma some_location = 0x100
static int mailbox;
static void post(int value) {
    int kept;
#pragma some_directive
    kept = value; // expect: needed
}
int main(int argc, char **argv) {
    int spare;
    (void)argv;
    mailbox = argc; // expect: needed
    spare = argc + 2; // expect: faint goes
    post(argc);
    return 0;
}

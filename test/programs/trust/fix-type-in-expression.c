// The removed expression would take the enum with it.
int main(int argc, char **argv) {
    int size;
    (void)argv;
    size = sizeof(enum { LOW, HIGH }) + argc; // expect: faint stays
    return LOW;
}

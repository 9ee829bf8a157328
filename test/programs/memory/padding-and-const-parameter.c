// An initialiser also clears the padding, and keeps gcc from warning about a pointer to const.
#include <stdio.h>
struct record { char tag; int value; };
static int is_given(const int *option) { return option != NULL; }
int main(int argc, char **argv) {
    struct record record = {0}; // expect: needed
    int option = argc + 2; // expect: needed
    (void)argv;
    record.tag = (char)argc;
    record.value = argc;
    printf("%d\n", is_given(&option) + (int)fwrite(&record, sizeof record, 0, stdout));
    return 0;
}

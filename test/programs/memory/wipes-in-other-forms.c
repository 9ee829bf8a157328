// The constant that erases a secret comes from a variable, a parameter, a mask or a whole struct.
#include <stdio.h>
struct key { char bytes[4]; };
static void fill(char *bytes, int value, int count) {
    for (int index = 0; index < count; index++) bytes[index] = (char)value; // expect: needed
}
int main(void) {
    static const struct key blank;
    const char zero = 0;
    char first[4] = "abc", second[4] = "def";
    struct key one = {"ghi"}, two = {"jkl"};
    printf("%s %s %s %s\n", first, second, one.bytes, two.bytes);
    fill(first, 0, 4);
    second[0] = zero; // expect: needed
    second[1] &= 0; // expect: needed
    one = (struct key){{0}}; // expect: needed
    two = blank; // expect: needed
    return 0;
}

// What erases a secret comes from a blank struct, from a table of patterns, or from the secret itself.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct key { char bytes[4]; };
static struct key blank;
int main(int count, char **words) {
    static const unsigned char patterns[] = {0x55, 0xaa};
    char first[4] = "abc", second[4] = "def", copy[4];
    struct key one = {"ghi"}, two = {"jkl"}, cleared;
    struct key *three = calloc(1, sizeof *three);
    printf("%s %s %s %s %s\n", first, second, one.bytes, two.bytes, three->bytes);
    memset(&cleared, 0, sizeof cleared);
    for (int index = 0; index < 4; index++) {
        copy[index] = words[0][0] ^ count; // expect: faint
        first[index] ^= first[index]; // expect: needed
        second[index] = patterns[index & 1]; // expect: needed
    }
    one = blank; // expect: needed
    two = cleared; // expect: needed
    *three = blank; // expect: needed
    free(three);
    return 0;
}

#include <stdio.h>
struct hdr { char kind; char len; };
struct msg { struct hdr *hdr; };
struct raw { const char *bytes; };
union view { struct msg msg; struct raw raw; };
int main(void) { static struct hdr h; union view v;
 h.kind = 'k'; // expect: needed
 v.msg.hdr = &h; printf("%c\n", v.raw.bytes[0]); }

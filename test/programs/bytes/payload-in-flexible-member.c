#include <stdio.h>
#include <stdlib.h>
struct msg { char kind; char body[]; };
struct ping { char seq; char ttl; };
static struct msg *last;
static void *msg_new(size_t n) { struct msg *m = calloc(1, sizeof *m + n); m->kind = 'k'; last = m; return m->body; }
struct pong { char seq2; char ttl2; };
static void track(struct msg *m) { last = m; }
static void *msg_new2(size_t n) { struct msg *m = calloc(1, sizeof *m + n); m->kind = 'k'; track(m); return m->body; }
int main(void) { struct ping *p = msg_new(2); p->seq = 's'; fwrite(last, 1, 2, stdout);
 struct pong *q = msg_new2(2);
 q->seq2 = 't'; // expect: needed
 fwrite(last, 1, 2, stdout); }

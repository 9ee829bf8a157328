// build: main.c
// build: -DHAVE_WIRE main.c ../outside/wire.c
struct ping {
  char kind; // expect: stays
  char hops;
};

#ifdef HAVE_WIRE
void wire_send(const struct ping *ping);
#else
static void wire_send(const struct ping *ping) { (void)ping; }
#endif

int main(void) {
  struct ping ping;
  ping.kind = 7; // expect: needed
  ping.hops = 1;
  wire_send(&ping);
  return ping.hops != 1;
}

struct state {
  char first;
  char second; // expect: stays
};
extern struct state state;
#define CURRENT (&state)

#define accept(c) do { if (!(c)) goto fail; } while (0)

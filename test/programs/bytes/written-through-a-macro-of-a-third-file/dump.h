static void dump(void) { fwrite(CURRENT, 1, 2, stdout); }

static void save(void) { fwrite(&saved, 2, 1, stdout); }

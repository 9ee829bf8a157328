static struct cmd commands[] = { { 0, 10, 20 }, { 0, 11, 21 } };

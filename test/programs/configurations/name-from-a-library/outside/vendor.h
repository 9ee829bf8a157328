int level, depth;

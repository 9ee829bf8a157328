static inline int default_limit(void) { struct pool pool = { 1, 2, 3 }; return pool.limit; }

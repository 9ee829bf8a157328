extern int level, option_width;
#define OPTION(name) option_##name
#ifdef __cplusplus
#define LEVEL() static_cast<long>(level)
#endif

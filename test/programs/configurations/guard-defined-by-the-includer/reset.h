#ifndef RESET_H
#define RESET_H
#define RESET(x) x = 0
#endif

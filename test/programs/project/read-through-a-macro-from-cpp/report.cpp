extern "C" {
#include "queue.h"
}
int report() { return PEAK(); }

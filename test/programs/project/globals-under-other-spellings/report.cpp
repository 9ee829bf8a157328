#include "state.h"
long report() { return LEVEL() + OPTION(width); }

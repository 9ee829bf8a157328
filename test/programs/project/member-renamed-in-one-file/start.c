#define open replacement_open
#include "hooks.h"

int start(struct hooks *hooks) { return hooks->open(); }

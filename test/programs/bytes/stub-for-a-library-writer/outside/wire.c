#include "wire.h"
int wire_send(const void *bytes, unsigned long size) { return size > 0 ? *(const unsigned char *)bytes : 0; }
int wire_queue(const void *bytes, unsigned long size) { return wire_send(bytes, size); }

int wire_send(const void *bytes, unsigned long size);
int wire_queue(const void *bytes, unsigned long size);

static inline void send_all(struct buffer *queued) {
  fwrite(queued->data, 1, queued->length, stdout);
  fwrite(&greeting, 1, sizeof greeting, stdout);
  fwrite(pending, 1, 2, stdout);
  AT_END();
}

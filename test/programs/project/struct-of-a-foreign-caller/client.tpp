template <class Buffer> int ask(Buffer &buffer) { return answer(&buffer); }

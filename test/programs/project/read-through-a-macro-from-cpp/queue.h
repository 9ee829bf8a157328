struct ring {
  int length;
  int peak; // expect: !unread-member
};
struct ring *main_queue(void);

#define PEAK_OF(queue_) ((queue_)->peak)
#define PEAK() PEAK_OF(main_queue())

struct greeting {
  char head;
  char tail; // expect: !unread-member
};
struct farewell {
  char head;
  char tail; // expect: !unread-member
};
extern struct greeting greeting;
extern struct farewell farewell;

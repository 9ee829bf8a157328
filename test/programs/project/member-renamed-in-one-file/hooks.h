struct hooks {
  int (*open)(void); // expect: !unread-member
};
int start(struct hooks *hooks);

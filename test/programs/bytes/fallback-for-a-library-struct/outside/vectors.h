struct vector {
  int channel;
  long length;
};
typedef struct {
  int retries, delay;
} policy_t;
long send_vector(const struct vector *vector);
int set_policy(const policy_t *policy);

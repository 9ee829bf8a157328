#include "vectors.h"
long send_vector(const struct vector *vector) { return vector->channel + vector->length; }
int set_policy(const policy_t *policy) { return policy->retries + policy->delay; }

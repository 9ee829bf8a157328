#include <pthread.h>
#include <stdio.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int stage;
static int reports;

static void *monitor(void *unused) {
    int seen;

    pthread_mutex_lock(&lock);
    printf("stage %d\n", stage);
    /* This copy is never used, so counting the reports is useless too. */
    seen = reports;
    pthread_mutex_unlock(&lock);
    return unused;
}

int main(void) {
    pthread_t thread;

    if (pthread_create(&thread, NULL, monitor, NULL) != 0)
        return 1;

    pthread_mutex_lock(&lock);
    /* This looks overwritten, but the monitor may read it in between. */
    stage = 1;
    reports = reports + 1;
    pthread_mutex_unlock(&lock);

    pthread_mutex_lock(&lock);
    stage = 2;
    pthread_mutex_unlock(&lock);

    return pthread_join(thread, NULL);
}

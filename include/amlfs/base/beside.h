/* Work that runs on a second core while the caller does other work. */
#ifndef AMLFS_BASE_BESIDE_H
#define AMLFS_BASE_BESIDE_H

#include <pthread.h>
#include <stdbool.h>

struct beside {
	pthread_t thread;
	bool is_running;
};

/* If no thread can be had, the work is done before this returns. */
void beside_start(struct beside *beside, void *(*work)(void *), void *context);
/* Returns when the work is done. It may be called again, and for a zeroed struct. */
void beside_wait(struct beside *beside);

#endif

#include "amlfs/base/beside.h"

void beside_start(struct beside *beside, void *(*work)(void *), void *context)
{
	beside->is_running = pthread_create(&beside->thread, NULL, work, context) == 0;
	if (!beside->is_running)
		work(context);
}

void beside_wait(struct beside *beside)
{
	if (beside->is_running)
		pthread_join(beside->thread, NULL);
	beside->is_running = false;
}

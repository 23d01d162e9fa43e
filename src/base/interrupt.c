#include "amlfs/base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "amlfs/base/text.h"

static atomic_int deferrals, waiting;

static void end_if_due(void)
{
	int number = waiting;

	if (!number || deferrals)
		return;
	signal(number, SIG_DFL);
	kill(getpid(), number);
}

static void on_signal(int number)
{
	waiting = number;
	end_if_due();
}

void interrupt_watch(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ };
	const struct sigaction action = { .sa_handler = on_signal, .sa_flags = SA_RESTART };

	for (size_t i = 0; i < COUNT_OF(numbers); i++) {
		struct sigaction old;

		if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
			sigaction(numbers[i], &action, NULL);
	}
}

void interrupt_defer(void)
{
	deferrals++;
}

void interrupt_resume(void)
{
	deferrals--;
	end_if_due();
}

bool interrupt_is_waiting(void)
{
	return waiting;
}

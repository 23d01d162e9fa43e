/* Ctrl-C and its like wait while there are temporary files, so that none is left behind. */
#ifndef AMLFS_BASE_INTERRUPT_H
#define AMLFS_BASE_INTERRUPT_H

#include <stdbool.h>

/* Catch the signals that would end the program. Those that are ignored or blocked stay so. */
void interrupt_watch(void);
/* These nest, in any thread. If a signal came in between, the last resume ends the program by it.
 */
void interrupt_defer(void);
void interrupt_resume(void);
/* Whether a signal waits. Long work should then clean up and return. */
bool interrupt_is_waiting(void);

#endif

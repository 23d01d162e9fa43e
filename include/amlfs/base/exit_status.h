/* The exit statuses of all commands. */
#ifndef AMLFS_BASE_EXIT_STATUS_H
#define AMLFS_BASE_EXIT_STATUS_H

enum exit_status {
	EXIT_FINE = 0,
	EXIT_FOUND = 1, /* errors found, differences, conflicts, or an edit refused */
	EXIT_USAGE = 2, /* bad usage or unreadable input */
};

#endif

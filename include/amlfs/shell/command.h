/*
 * The commands. Each has a file of its own that defines its `struct command`,
 * and a line in src/cli/commands.def. Help and option parsing come from that one table.
 */
#ifndef AMLFS_SHELL_COMMAND_H
#define AMLFS_SHELL_COMMAND_H

#include "amlfs/base/diag.h"
#include "amlfs/base/exit_status.h"
#include "amlfs/base/list.h"

enum {
	OPTION_LIMIT = 20,
	ANY_NUMBER = -1
};

struct command_option {
	const char *name;     /* the long name, or NULL */
	char letter;	      /* the short name, or 0 */
	const char *argument; /* what help calls its argument; NULL if it takes none */
	const char *help;     /* NULL ends a list */
};

/* A command line, taken apart. */
struct invocation {
	const struct command *command;
	struct list options[OPTION_LIMIT]; /* the arguments of each, by its place in the table */
	char **operands;		   /* ends with NULL */
	int count;
};

struct command {
	const char *name;
	const char *operands; /* for the usage line */
	int least, most;      /* operands; `most` may be ANY_NUMBER */
	const char *summary;
	const char *details;		      /* more lines for its own help; may be NULL */
	const struct command_option *options; /* may be NULL */
	int (*run)(const struct invocation *call);
};

/* Parse what follows the command's name (argv[0]) and run it. Returns the exit status. */
int command_execute(const struct command *command, int argc, char **argv);

/* The last argument given for an option: "" if it takes none, NULL if it is absent. */
const char *option_value(const struct invocation *call, int option);

/* The row for --format in the options of a command that can print JSON. */
#define FORMAT_OPTION                                                                              \
	{                                                                                          \
		"format", 0, "FORMAT", "text, the default, or json"                                \
	}

/* Whether that option is absent or names a format. If not, a usage error has been printed. */
bool option_is_format(const struct invocation *call, int option);
/* The same for a command that has one further format. */
bool option_is_format_or(const struct invocation *call, int option, const char *further);

/* Print each line of `lines` as a message. */
void print_messages(const char *lines);
/* These print a message and return the exit status. */
int usage_error(const struct command *command, const char *format, ...) PRINTF_LIKE(2, 3);
int fail_with(enum exit_status status, const struct diag *why);

#endif

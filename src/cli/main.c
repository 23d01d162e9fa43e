/* Choosing the command. */
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/interrupt.h"
#include "amlfs/base/progress.h"
#include "amlfs/base/terminal.h"
#include "amlfs/base/text.h"
#include "amlfs/shell/command.h"

#define COMMAND(name) extern const struct command command_##name;
#include "commands.def"
#undef COMMAND

static const struct command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "commands.def"
#undef COMMAND
};

static void print_overview(FILE *out)
{
	fputs("usage: amlfs [mount] PROJECT DIR\n"
	      "       amlfs COMMAND [ARGUMENT...]\n"
	      "       amlfs --help | --version\n\n"
	      "Mount an AutomationML project (.aml or .amlx) as directories and files.\n\n"
	      "Commands:\n",
	      out);
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		fprintf(out, "  %-12s %s\n", commands[i]->name, commands[i]->summary);
	fputs("\n'amlfs COMMAND --help' describes one command; amlfs(1) and amlfs(5) say more.\n",
	      out);
}

static const struct command *nearest_command(const char *name, size_t *distance)
{
	const struct command *nearest = commands[0];

	*distance = SIZE_MAX;
	for (size_t i = 0; i < COUNT_OF(commands); i++) {
		size_t edits = text_distance(name, commands[i]->name);

		if (edits < *distance) {
			*distance = edits;
			nearest = commands[i];
		}
	}
	return nearest;
}

/* A first word that is no command is a project to mount, unless it can only be a slip. */
static int dispatch(int argc, char **argv)
{
	size_t distance;
	const struct command *command = nearest_command(argv[1], &distance);

	if (text_equal(command->name, argv[1]))
		return command_execute(command, argc - 1, argv + 1);
	if (strpbrk(argv[1], "./") || *argv[1] == '-' || access(argv[1], F_OK) == 0)
		return command_execute(commands[0], argc, argv);
	if (distance <= 2)
		diag_print("no such command or file: '%s'; did you mean '%s'?", argv[1],
			   command->name);
	else
		diag_print("no such command or file: '%s'; try 'amlfs --help'", argv[1]);
	return EXIT_USAGE;
}

static int run(int argc, char **argv)
{
	char help_option[] = "--help";

	if (argc < 2) {
		print_overview(stderr);
		return EXIT_USAGE;
	}
	if (text_equal(argv[1], "--version") || text_equal(argv[1], "-V")) {
		puts("amlfs " AMLFS_VERSION);
		return EXIT_FINE;
	}
	if (text_equal(argv[1], "help") && argc == 3)
		return dispatch(3, (char *[]){ argv[0], argv[2], help_option, NULL });
	if (text_equal(argv[1], "--help") || text_equal(argv[1], "-h") ||
	    text_equal(argv[1], "help")) {
		print_overview(stdout);
		return EXIT_FINE;
	}
	return dispatch(argc, argv);
}

int main(int argc, char **argv)
{
	interrupt_watch();
	terminal_guard_streams();
	progress_allow(true);

	int status = run(argc, argv);

	if (fflush(stdout) || ferror(stdout)) {
		diag_print("cannot write the output: %s", strerror(errno));
		return EXIT_USAGE;
	}
	return status;
}

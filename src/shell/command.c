#include "amlfs/shell/command.h"

#include <getopt.h>
#include <stdio.h>

#include "amlfs/base/text.h"

enum {
	FIRST_LONG = 256,
	HELP_COLUMN = 22
};

const char *option_value(const struct invocation *call, int option)
{
	const struct list *given = &call->options[option];

	return given->count ? given->items[given->count - 1] : NULL;
}

bool option_is_format_or(const struct invocation *call, int option, const char *further)
{
	const char *format = text_or(option_value(call, option), "text");

	if (text_equal(format, "text") || text_equal(format, "json") || text_equal(format, further))
		return true;
	usage_error(call->command, "no such format: '%s'; expected text%s or %s", format,
		    further ? ", json" : "", text_or(further, "json"));
	return false;
}

bool option_is_format(const struct invocation *call, int option)
{
	return option_is_format_or(call, option, NULL);
}

int usage_error(const struct command *command, const char *format, ...)
{
	SCOPED(buffer) problem = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&problem, format, arguments);
	va_end(arguments);
	diag_print("%s", problem.data);
	fprintf(stderr, "usage: amlfs %s %s\nTry 'amlfs %s --help'.\n", command->name,
		command->operands, command->name);
	return EXIT_USAGE;
}

int fail_with(enum exit_status status, const struct diag *why)
{
	if (why->rule)
		diag_print("%s [%s]", why->text, why->rule);
	else
		diag_print("%s", why->text);
	return status;
}

void print_messages(const char *lines)
{
	for (size_t length; *lines; lines += length + (lines[length] != '\0')) {
		length = strcspn(lines, "\n");
		diag_print("%.*s", (int)length, lines);
	}
}

static void print_option(const struct command_option *option)
{
	SCOPED(buffer) names = { 0 };

	if (option->letter)
		buffer_printf(&names, "-%c%s", option->letter, option->name ? ", " : "");
	if (option->name)
		buffer_printf(&names, "--%s", option->name);
	if (option->argument)
		buffer_printf(&names, " %s", option->argument);
	printf("  %-*s %s\n", HELP_COLUMN, names.data, option->help);
}

static int print_help(const struct command *command)
{
	static const struct command_option help = { "help", 'h', NULL, "print this help" };

	printf("usage: amlfs %s %s\n\n%s.\n", command->name, command->operands, command->summary);
	if (command->details)
		printf("%s\n", command->details);
	puts("\nOptions:");
	for (const struct command_option *option = command->options; option && option->help;
	     option++)
		print_option(option);
	print_option(&help);
	return EXIT_FINE;
}

static void describe_options(const struct command *command, struct buffer *letters,
			     struct option *names)
{
	buffer_puts(letters, ":h");
	*names++ = (struct option){ "help", no_argument, NULL, 'h' };
	for (int i = 0; command->options && command->options[i].help; i++) {
		const struct command_option *option = &command->options[i];

		if (option->letter)
			buffer_printf(letters, "%c%s", option->letter, option->argument ? ":" : "");
		if (option->name)
			*names++ = (struct option){ option->name, option->argument != NULL, NULL,
						    FIRST_LONG + i };
	}
}

static int place_of(const struct command *command, int code)
{
	int place = 0;

	if (code >= FIRST_LONG)
		return code - FIRST_LONG;
	while (command->options[place].letter != code)
		place++;
	return place;
}

static int parse_and_run(struct invocation *call, int argc, char **argv)
{
	const struct command *command = call->command;
	struct option names[OPTION_LIMIT + 2] = { 0 };
	SCOPED(buffer) letters = { 0 };

	describe_options(command, &letters, names);
	for (int code; (code = getopt_long(argc, argv, letters.data, names, NULL)) != -1;) {
		if (code == 'h')
			return print_help(command);
		if (code == ':')
			return usage_error(command, "option '%s' needs an argument",
					   argv[optind - 1]);
		if (code == '?' && optopt && optopt < FIRST_LONG)
			return usage_error(command, "unknown option '-%c'", optopt);
		if (code == '?')
			return usage_error(command, "unknown option '%s'", argv[optind - 1]);
		list_add(&call->options[place_of(command, code)], text_or(optarg, ""));
	}
	call->operands = argv + optind;
	call->count = argc - optind;
	if (call->count < command->least)
		return usage_error(command, "too few arguments");
	if (command->most != ANY_NUMBER && call->count > command->most)
		return usage_error(command, "one argument too many: '%s'",
				   call->operands[command->most]);
	return command->run(call);
}

int command_execute(const struct command *command, int argc, char **argv)
{
	struct invocation call = { .command = command };
	int status = parse_and_run(&call, argc, argv);

	for (size_t i = 0; i < OPTION_LIMIT; i++)
		list_release(&call.options[i]);
	return status;
}

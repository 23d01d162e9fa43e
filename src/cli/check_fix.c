#include "check_fix.h"

#include <stdio.h>
#include <sys/stat.h>

#include "amlfs/control/mounted.h"
#include "amlfs/repair/repair.h"
#include "amlfs/shell/task.h"

static const char *option_named(const struct invocation *call, const char *name)
{
	for (int i = 0; call->command->options[i].help; i++)
		if (text_equal(call->command->options[i].name, name))
			return option_value(call, i);
	return NULL;
}

bool fix_is_usable(const struct invocation *call)
{
	bool fixes = option_named(call, "fix");

	if (!fixes && option_named(call, "dry-run"))
		return !usage_error(call->command, "--dry-run needs --fix");
	if (fixes && option_named(call, "in"))
		return !usage_error(call->command,
				    "--fix repairs a whole project, so it does not take --in");
	return true;
}

/* A directory of a mount stands for the project that is mounted. To be freed. */
static char *project_file(const char *operand)
{
	struct stat status;
	bool is_directory = stat(operand, &status) == 0 && S_ISDIR(status.st_mode);
	SCOPED_STRING real = is_directory ? realpath(operand, NULL) : NULL;
	SCOPED_STRING mountpoint = real ? mounted_holder(real) : NULL;
	char *project = mountpoint ? mounted_project(mountpoint) : NULL;

	return project ? project : xstrdup(operand);
}

/* If not, the check that follows says why. */
static bool is_readable(const struct invocation *call, const char *path)
{
	struct store_options wanted = { .root = option_named(call, "root") };
	struct project *project;
	struct diag why;

	if (project_open(path, &wanted, &project, &why))
		return false;
	project_free(project);
	return true;
}

static int repair_file(const struct invocation *call, char *project, const bool ignored[RULE_COUNT])
{
	struct invocation one = *call;
	char *operands[] = { project, NULL };
	SCOPED(buffer) chosen = { 0 };

	one.operands = operands;
	one.count = 1;
	for (enum rule rule = 0; rule < RULE_COUNT; rule++)
		if (!ignored[rule] && repair_knows(rule))
			buffer_printf(&chosen, "%s\n", rules[rule].name);
	return task_execute(&one, &(struct task_plan){ .name = "fix",
						       .root = option_named(call, "root"),
						       .input = &chosen });
}

char *fix_operand(const struct invocation *call, int operand, const bool ignored[RULE_COUNT],
		  int *status)
{
	if (!option_named(call, "fix"))
		return xstrdup(call->operands[operand]);

	char *project = project_file(call->operands[operand]);
	bool repairs = !option_named(call, "dry-run") && is_readable(call, project);
	int result = repairs ? repair_file(call, project, ignored) : EXIT_FINE;

	if (result > *status)
		*status = result;
	return project;
}

void fix_rehearse(const struct invocation *call, struct tree *tree, const bool ignored[RULE_COUNT])
{
	SCOPED(buffer) lines = { 0 };

	if (!option_named(call, "dry-run"))
		return;
	repair_project(tree, ignored, "would fix", &lines);
	if (text_equal(text_or(option_named(call, "format"), "text"), "text"))
		fputs(buffer_string(&lines), stdout);
	else
		print_messages(buffer_string(&lines));
}

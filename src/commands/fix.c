/* amlfs check --fix. The task's input names the rules to repair, each with a newline after it. */
#include "amlfs/repair/repair.h"
#include "commands.h"

static bool has_line(const struct rope_piece *input, const char *name)
{
	SCOPED_STRING lines =
		xasprintf("\n%.*s", (int)input->size, input->size ? input->bytes : "");
	SCOPED_STRING line = xasprintf("\n%s\n", name);

	return strstr(lines, line);
}

enum exit_status perform_fix(const struct task_run *run)
{
	/* Other formats leave no room on stdout. */
	bool is_text = text_equal(text_or(task_option(run->task, "format"), "text"), "text");
	bool ignored[RULE_COUNT];

	for (enum rule rule = 0; rule < RULE_COUNT; rule++)
		ignored[rule] =
			!repair_knows(rule) || !has_line(&run->task->input, rules[rule].name);
	repair_project(run->editor->tree, ignored, "fixed", is_text ? run->output : run->messages);
	return EXIT_FINE;
}

/* amlfs trace. */
#include <ctype.h>

#include "amlfs/caex/chain.h"
#include "commands.h"

static const char *const step_words[] = {
	[STEP_LINK] = "link",
	[STEP_TO_MASTER] = "mirror-of",
	[STEP_TO_MIRROR] = "mirrored-as",
	[STEP_TO_TARGET] = "idref-to",
	[STEP_TO_IDREF] = "idref-from",
	[STEP_TO_PARENT] = "in",
	[STEP_TO_CHILD] = "has",
};

static bool needs_quotes(const char *path)
{
	for (const char *at = path; *at; at++)
		if (!isalnum((unsigned char)*at) && !strchr("%+,-./:@_~", *at))
			return true;
	return *path == '~';
}

/* As one word of a shell command. Entry names have their control characters escaped already. */
static void add_path(const struct task_run *run, const struct xml_node *node)
{
	const struct entry *entry = tree_entry_of(run->editor->tree, node);
	SCOPED(buffer) path = { 0 };

	if (entry)
		entry_add_path(&path, entry);
	else
		buffer_putc(&path, '?');

	const char *quote = needs_quotes(path.data) ? "'" : "";

	buffer_printf(run->output, "%s%s", quote, *path.data == '-' ? "./" : "");
	for (const char *at = path.data; *at; at++) {
		if (*at == '\'')
			buffer_puts(run->output, "'\\'");
		buffer_putc(run->output, *at);
	}
	buffer_puts(run->output, quote);
}

static void add_steps(const struct task_run *run, const struct chain *chain)
{
	list_each (const struct chain_step, step, &chain->steps) {
		buffer_printf(run->output, "%zu ", step->number);
		add_path(run, step->from);
		buffer_printf(run->output, " %s ", step_words[step->kind]);
		add_path(run, step->to);
		if (step->link) {
			buffer_puts(run->output, " via ");
			add_path(run, step->link);
		}
		buffer_putc(run->output, '\n');
	}
}

/* NULL after a message. */
static const struct xml_node *find_end(const struct task_run *run, const char *path)
{
	const struct entry *entry = task_find(run, path);
	const struct xml_node *node = entry ? entry->node : NULL;

	if (node && node->kind == CAEX_LINK)
		task_fail(run, EXIT_USAGE, "a link is a step; name one of its ends, not '%s'",
			  path);
	else if (node && caex_is_object(node->kind) && xml_document(node))
		return node;
	else if (entry)
		task_fail(run, EXIT_USAGE, "not an object of the project: '%s'", path);
	return NULL;
}

static bool read_hops(const char *text, size_t *hops)
{
	char *end;

	*hops = strtoul(text, &end, 10);
	return text_is_digit(*text) && !*end && *hops;
}

static enum exit_status list_near(const struct task_run *run, const char *path, size_t hops)
{
	const struct xml_node *from = find_end(run, path);
	SCOPED(chain) chain = { 0 };

	if (!from)
		return EXIT_USAGE;
	chain_explore(&chain, from, hops);
	add_steps(run, &chain);
	return chain.steps.count ? EXIT_FINE
				 : task_fail(run, EXIT_FOUND, "nothing is connected to '%s'", path);
}

static enum exit_status show_chain(const struct task_run *run, const char *from_path,
				   const char *to_path, size_t hops)
{
	const struct xml_node *from = find_end(run, from_path), *to = find_end(run, to_path);
	SCOPED(chain) chain = { 0 };

	if (!from || !to)
		return EXIT_USAGE;
	if (!chain_find(&chain, from, to, hops))
		return task_fail(run, EXIT_FOUND, "no chain leads from '%s' to '%s'%s", from_path,
				 to_path, hops < SIZE_MAX ? " within --hops" : "");
	add_steps(run, &chain);
	return EXIT_FINE;
}

enum exit_status perform_trace(const struct task_run *run)
{
	const struct list *ends = &run->task->operands;
	const char *limit = task_option(run->task, "hops");
	size_t hops = ends->count == 1 ? 1 : SIZE_MAX;

	if (limit && !read_hops(limit, &hops))
		return task_fail(run, EXIT_USAGE, "--hops takes a number from 1 on, not '%s'",
				 limit);
	if (ends->count == 1)
		return list_near(run, ends->items[0], hops);
	if (ends->count == 2)
		return show_chain(run, ends->items[0], ends->items[1], hops);
	return task_fail(run, EXIT_USAGE, "trace takes one or two paths");
}

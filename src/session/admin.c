/* .amlfs/, which can be reached by name but is never listed. */
#include <unistd.h>

#include "amlfs/report/findings.h"
#include "amlfs/state/log.h"
#include "amlfs/tree/record.h"
#include "amlfs/tree/views.h"
#include "lifetime.h"

static void add_count(struct buffer *out, const char *key, size_t count)
{
	buffer_printf(out, "%s = %zu\n", key, count);
}

static void describe(struct session *session, struct buffer *out)
{
	const struct tree *tree = session->tree;

	record_add_line(out, NULL, "project", store_path(tree->project->store));
	record_add_line(out, NULL, "mount", text_or(session->options.mountpoint, ""));
	add_count(out, "pid", (size_t)getpid());
	record_add_line(out, NULL, "mode", session->read_only_reason ? "read-only" : "read-write");
	if (session->read_only_reason)
		record_add_line(out, NULL, "reason", session->read_only_reason);
	else
		saver_describe(session->saver, out);
	if (watch_error(session->watch))
		record_add_line(out, NULL, "outdated", watch_error(session->watch));
	add_count(out, "documents",
		  tree->project->documents.count - tree->project->dismissed_count);
	list_each (const struct document, document, &tree->project->loaded)
		if (document->error)
			record_add_line(out, NULL, "unreadable", document->error);
	add_count(out, "refusals", log_refusal_count(session));
	pending_describe(session, "draft = ", out);
	pending_describe_scratch(session, "scratch = ", out);
}

static void read_status(struct tree *tree, struct entry *entry, struct buffer *out)
{
	SCOPED(buffer) text = { 0 };

	(void)tree;
	describe(entry->data, &text);
	for (char *rest = text.data; *rest;) {
		text_add_printable(out, strsep(&rest, "\n"));
		buffer_putc(out, '\n');
	}
}

static void read_log(struct tree *tree, struct entry *entry, struct buffer *out)
{
	(void)tree;
	buffer_puts(out, log_text(entry->data));
}

static void read_findings(struct tree *tree, struct entry *entry, struct buffer *out)
{
	(void)entry;
	buffer_puts(out, buffer_string(findings_of_tree(tree)));
}

static const struct provider status_file = { .form = FORM_FILE, .read = read_status };
static const struct provider log_file = { .form = FORM_FILE, .read = read_log };
static const struct provider findings_file = { .form = FORM_FILE, .read = read_findings };
static const struct provider control_file = { .form = FORM_FILE };

static void fill(struct tree *tree, struct entry *folder)
{
	tree_offer(tree, folder, "status", &status_file, folder->data);
	tree_offer(tree, folder, "log", &log_file, folder->data);
	tree_offer(tree, folder, "findings", &findings_file, folder->data);
	tree_offer(tree, folder, "control", &control_file, folder->data);
	views_offer(tree, folder);
}

static const struct provider admin_folder = { .form = FORM_DIRECTORY,
					      .fill = fill,
					      .is_guest = true };

void admin_add_folder(struct session *session)
{
	struct entry *folder = tree_new_provided(session->tree, &admin_folder, session);

	folder->unlisted = true;
	tree_show(session->tree, folder, session->tree->root, ADMIN_NAME);
	views_enable_used_by(session->tree);
}

/* Choosing the repairs, keeping those that do no harm, and listing them. */
#include "amlfs/repair/repair.h"

#include "amlfs/check/report.h"
#include "amlfs/report/findings.h"
#include "amlfs/survey/project.h"
#include "menders.h"

/* Order comes first, so that what the others add finds its place. */
static const struct mender {
	enum rule rule;
	void (*mend)(struct mending *mending, struct xml_node *node);
	bool takes_parent; /* of the finding's node */
} menders[] = {
	{ RULE_SCHEMA_VALID, mend_order, true },
	{ RULE_SCHEMA_VALID, mend_root, false },
	{ RULE_AML_VERSION, mend_aml_version, false },
	{ RULE_WRITER_INFO, mend_writer, false },
	{ RULE_ID_PRESENT, mend_missing_id, false },
	{ RULE_ID_UNIQUE, mend_doubled_id, false },
	{ RULE_ID_SHARED, mend_shared_id, false },
	{ RULE_VALUE_TYPE, mend_value, false },
	{ RULE_CLASS_PATH_FULL, mend_class_path, false },
	{ RULE_LINK_PLACEMENT, mend_link_place, false },
	{ RULE_ROLE_FORM, mend_role, false },
};

struct repairing {
	struct tree *tree;
	struct checker found; /* in the project as it stands */
	struct checker done;  /* a finding for each repair, which says what was done */
};

bool repair_knows(enum rule rule)
{
	for (size_t i = 0; i < COUNT_OF(menders); i++)
		if (menders[i].rule == rule)
			return true;
	return false;
}

void mending_tell(struct mending *mending, const char *format, ...)
{
	va_list arguments;

	buffer_puts(&mending->told, mending->told.size ? "; " : "");
	va_start(arguments, format);
	buffer_vprintf(&mending->told, format, arguments);
	va_end(arguments);
}

static void survey(struct tree *tree, struct checker *checker)
{
	*checker = (struct checker){ .lists_repeats = true };
	check_project(checker, &tree->shelf);
}

static bool can_change(const struct xml_node *node)
{
	return node && document_of(node)->version && !document_read_only_reason(document_of(node));
}

static void take_back(struct tree *tree, size_t mark)
{
	if (tree->project->log.count > mark)
		logic_shelf_roll_back(&tree->shelf, mark);
}

/* Mend each finding of the rule, but for those on the objects in `spared`. */
static void mend_each(const struct repairing *repairing, const struct mender *mender,
		      const struct map *spared, struct checker *done)
{
	struct mending mending = { .tree = repairing->tree };
	struct project *project = repairing->tree->project;
	SCOPED(map) seen = { 0 };
	struct diag why;

	list_each (const struct finding, finding, &repairing->found.findings) {
		struct xml_node *node = (struct xml_node *)finding->node;
		size_t mark = project->log.count;

		if (node && mender->takes_parent)
			node = node->parent;
		if (finding->rule != mender->rule || !can_change(node) ||
		    map_get_pointer(&seen, node) || map_get_pointer(spared, caex_object_of(node)))
			continue;
		map_add_pointer(&seen, node);
		buffer_resize(&mending.told, 0);
		mender->mend(&mending, node);
		if (mending.told.size && project->log.count > mark &&
		    !check_edit(project, mark, CHECK_EDIT, &why))
			report(done, mender->rule, node, "%s", mending.told.data);
		else
			take_back(repairing->tree, mark);
	}
	buffer_release(&mending.told);
	map_release(&mending.known);
}

static uint64_t place_key(const struct finding *finding)
{
	return hash_mix(finding->rule, (uintptr_t)finding->node);
}

static void find_new_errors(const struct checker *before, const struct checker *after,
			    struct list *errors)
{
	SCOPED(map) known = { 0 };

	list_each (const struct finding, finding, &before->findings)
		map_put_number(&known, place_key(finding), finding);
	list_each (struct finding, finding, &after->findings)
		if (rules[finding->rule].level == LEVEL_ERROR &&
		    !map_get_number(&known, place_key(finding)))
			list_add(errors, finding);
}

/* Spare the nearest mended object around each error. False if there is none around any. */
static bool spare_culprits(const struct list *errors, const struct checker *done,
			   struct map *spared)
{
	SCOPED(map) mended = { 0 };
	bool any = false;

	list_each (const struct finding, repair, &done->findings)
		map_add_pointer(&mended, caex_object_of(repair->node));
	list_each (const struct finding, error, errors) {
		const struct xml_node *node = error->node;

		while (node && !map_get_pointer(&mended, node))
			node = node->parent;
		if (node)
			map_add_pointer(spared, node);
		any = any || node;
	}
	return any;
}

static void keep(struct repairing *repairing, struct checker *done, struct checker *after)
{
	list_each (struct finding, repair, &done->findings)
		list_add(&repairing->done.findings, repair);
	done->findings.count = 0;
	checker_release(&repairing->found);
	repairing->found = *after;
	*after = (struct checker){ 0 };
}

/* Some errors show only in a check of the whole project, so one follows each rule's repairs. */
static void mend_rule(struct repairing *repairing, const struct mender *mender)
{
	size_t mark = repairing->tree->project->log.count;
	SCOPED(map) spared = { 0 };

	for (bool again = true; again;) {
		SCOPED(checker) done = { 0 };
		SCOPED(checker) after = { 0 };
		SCOPED(list) errors = { 0 };

		mend_each(repairing, mender, &spared, &done);
		if (!done.findings.count)
			return;
		survey(repairing->tree, &after);
		find_new_errors(&repairing->found, &after, &errors);
		if (!errors.count) {
			keep(repairing, &done, &after);
			return;
		}
		again = spare_culprits(&errors, &done, &spared);
		take_back(repairing->tree, mark);
	}
}

static void list_repairs(const struct repairing *repairing, const char *verb, struct buffer *out)
{
	SCOPED(findings) placed = { 0 };

	tree_sync(repairing->tree);
	findings_add(&placed, repairing->tree, "", &repairing->done);
	list_each (const struct placed_finding, repair, &placed.items) {
		SCOPED_STRING line = xasprintf("%s:%u: %s: %s%s%s [%s]", repair->file, repair->line,
					       verb, text_or(repair->path, ""),
					       text_is_empty(repair->path) ? "" : ": ",
					       repair->message, rules[repair->rule].name);

		text_add_printable(out, line);
		buffer_putc(out, '\n');
	}
}

size_t repair_project(struct tree *tree, const bool ignored[RULE_COUNT], const char *verb,
		      struct buffer *out)
{
	struct repairing repairing = { .tree = tree };
	size_t count;

	survey(tree, &repairing.found);
	/* One repair can lay bare another, as when a class is found that gives a value its type. */
	do {
		count = repairing.done.findings.count;
		for (size_t i = 0; i < COUNT_OF(menders); i++)
			if (!ignored[menders[i].rule])
				mend_rule(&repairing, &menders[i]);
	} while (repairing.done.findings.count > count);
	list_repairs(&repairing, verb, out);
	checker_release(&repairing.found);
	checker_release(&repairing.done);
	return count;
}

/* Writing records, section by section. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/reference.h"
#include "amlfs/content/content.h"
#include "amlfs/state/copies.h"
#include "amlfs/state/dependents.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/writers.h"
#include "git_pending_id.h"

static const struct properties none;

/* A section that has to wait. */
struct deferred {
	const struct section *section;
	char reason[];
};

static const struct properties *properties_in(const struct record *record, const char *member)
{
	const struct section *section = record_find(record, member);

	return section ? &section->properties : &none;
}

static bool are_same(const struct properties *a, const struct properties *b)
{
	for (size_t i = 0; i < a->count && a->count == b->count; i++)
		if (a->items[i].key != b->items[i].key ||
		    !text_equal(a->items[i].value, b->items[i].value))
			return false;
	return a->count == b->count;
}

static bool has_group_of(const struct properties *properties, enum key key)
{
	for (size_t i = 0; i < properties->count; i++)
		if (properties->items[i].key == key ||
		    (key_is_of_constraint(key) && key_is_of_constraint(properties->items[i].key)))
			return true;
	return false;
}

/* `after`, and of `before` each property that it lacks and each line of a list. */
static void overlay(struct properties *out, const struct properties *before,
		    const struct properties *after)
{
	for (size_t i = 0; i < before->count; i++) {
		const struct property *line = &before->items[i];
		bool is_repeated = false;

		for (size_t j = 0; j < after->count; j++)
			is_repeated |= after->items[j].key == line->key &&
				       text_equal(after->items[j].value, line->value);
		if (!has_group_of(after, line->key) || (line->key == KEY_ALIAS && !is_repeated))
			properties_add(out, line->key, line->value);
	}
	for (size_t i = 0; i < after->count; i++)
		properties_add(out, after->items[i].key, after->items[i].value);
}

/* By leaving the line out, a person gives up an ID that git has written in vain. */
static void note_id(struct session *session, const struct writing *writing, struct xml_node *node,
		    const struct properties *written)
{
	const char *id = properties_find(written, KEY_ID);

	if (!node || writing->is_unfinished)
		return;
	if (writing->grants.takes_id)
		git_pending_id_note(session, node, id);
	else if (!id)
		git_pending_id_forget(session, node);
}

/* A NULL `before` stands for the subject as it is. */
static int change_subject(struct session *session, const struct writing *writing,
			  struct subject subject, const struct properties *before,
			  const struct properties *after, struct diag *why)
{
	SCOPED(properties) now = { 0 };
	SCOPED(properties) merged = { 0 };

	subject.is_replaced = writing->grants.takes_id;
	if (!before) {
		properties_read(&now, &subject);
		before = &now;
	}
	if (writing->keeps_rest)
		overlay(&merged, before, after);
	if (properties_write(&subject, before, writing->keeps_rest ? &merged : after, why))
		return -why->code;
	note_id(session, writing, subject.node, after);
	if (!writing->is_unfinished && !writing->grants.takes_id)
		copies_note_record(session, subject.node, properties_find(after, KEY_ID));
	roles_adopt_drafts(session, subject.node);
	return 0;
}

static int parse_both(const struct writing *writing, unsigned kind, struct record *before,
		      struct record *after, struct diag *why)
{
	struct diag ignored;

	record_parse(before, text_or(writing->before, ""), kind, &ignored);
	return record_parse(after, writing->text, kind, why);
}

/* An emptied record is a slip, or the first step of a rewrite; only git means it. */
static bool says_anything(const struct writing *writing, const struct record *after)
{
	return after->sections.count || writing->grants.empty_clears;
}

int record_change(struct session *session, const struct writing *writing, struct diag *why)
{
	struct subject subject = record_subject(session->tree, writing->entry);
	bool from_now = !writing->before || draft_find(session, DRAFT_OF_FILE, subject.node, NULL);
	SCOPED(record) before = { 0 };
	SCOPED(record) after = { 0 };

	if (parse_both(writing, subject.node->kind, &before, &after, why))
		return -why->code;
	list_each (const struct section, section, &after.sections)
		if (section->entry)
			return refuse(why, EINVAL, "record-syntax", "'%s/' lines belong in a .meta",
				      section->entry);
	if (!says_anything(writing, &after))
		return 0;
	return change_subject(session, writing, subject,
			      from_now ? NULL : properties_in(&before, NULL),
			      properties_in(&after, NULL), why);
}

static struct subject member_subject(struct session *session, const struct writing *writing,
				     const char *member)
{
	struct subject subject = record_subject(session->tree, writing->entry);

	if (member)
		subject.node = meta_member(session->tree, writing->entry->parent, member);
	return subject;
}

static int change_member(struct session *session, const struct writing *writing, const char *member,
			 const struct properties *before, const struct properties *after,
			 struct diag *why)
{
	struct entry *directory = writing->entry->parent;
	struct subject subject = member_subject(session, writing, member);

	if (subject.node)
		return change_subject(session, writing, subject, before, after, why);
	if (!after->count)
		return 0;
	if (!member)
		return refuse(
			why, EINVAL, "record-syntax",
			"the properties of '%s' itself stand outside it; this .meta takes only ENTRY/key lines",
			directory->name);
	refuse(why, EINVAL, "no-such-entry", "no attribute or mirror is named '%s' here", member);
	why->awaits = true;
	return -EINVAL;
}

int section_change(struct session *session, const struct writing *writing, const char *member,
		   struct diag *why)
{
	SCOPED(record) record = { 0 };

	if (content_check_merged(writing, why) ||
	    record_parse(&record, writing->text, writing->entry->parent->node->kind, why))
		return -why->code;

	const struct draft *draft =
		draft_find(session, DRAFT_OF_SECTION, writing->entry->parent->node, member);
	struct section *section = record_find(&record, member);

	/* The lines have waited for the value's file, which outranks them. */
	if (draft && section &&
	    copies_value_came_from(session, draft->process,
				   member_subject(session, writing, member).node))
		properties_drop(&section->properties, KEY_TARGET);
	return change_member(session, writing, member, NULL, properties_in(&record, member), why);
}

static enum check_mode mode_of(const struct writing *writing)
{
	return writing->is_unfinished ? CHECK_PARTIAL : CHECK_EDIT;
}

static void defer(struct list *deferred, const struct section *section, const char *reason)
{
	struct deferred *item = xmalloc(sizeof(*item) + strlen(reason) + 1);

	item->section = section;
	memcpy(item->reason, reason, strlen(reason) + 1);
	list_add(deferred, item);
}

/* Where a copy has brought a value, its `target` lines do not count. */
static void drop_copied_targets(struct session *session, const struct writing *writing,
				struct section *section)
{
	if (section->entry && properties_find(&section->properties, KEY_TARGET) &&
	    copies_bring_value(session, member_subject(session, writing, section->entry).node))
		properties_drop(&section->properties, KEY_TARGET);
}

/* Write one section, or add it to `deferred`. */
static int write_section(struct session *session, const struct writing *writing,
			 const struct properties *before, struct section *section,
			 struct list *deferred, struct diag *why)
{
	const struct draft *draft =
		draft_find(session, DRAFT_OF_SECTION, writing->entry->parent->node, section->entry);
	size_t mark = transaction_begin(&session->editor);

	drop_copied_targets(session, writing, section);
	if (are_same(before, &section->properties)) {
		if (draft)
			defer(deferred, section, draft->reason);
		else if (writing->grants.takes_id)
			note_id(session, writing,
				member_subject(session, writing, section->entry).node, before);
		return 0;
	}

	int err = change_member(session, writing, section->entry, draft ? NULL : before,
				&section->properties, why);

	if (writing->is_copy)
		err = transaction_check(&session->editor, mark, err, mode_of(writing), why);
	if (!err || !draft_can_wait(why, writing->grants) ||
	    !(writing->is_copy ||
	      (writing->entries_wait && text_equal(why->rule, "no-such-entry"))))
		return err;
	xml_log_rollback(log_of(session), mark);
	defer(deferred, section, why->text);
	return 0;
}

static void replace_drafts(struct session *session, const struct writing *writing,
			   const struct list *deferred)
{
	struct xml_node *node = writing->entry->parent->node;

	drafts_drop_sections(session, node);
	list_each (const struct deferred, item, deferred) {
		SCOPED(buffer) text = { 0 };

		record_add_section(&text, item->section);
		draft_put(session, DRAFT_OF_SECTION, node, item->section->entry,
			  buffer_string(&text), item->reason)
			->grants = writing->grants;
	}
}

static int write_sections(struct session *session, const struct writing *writing,
			  const struct record *before, struct record *after, struct diag *why)
{
	size_t mark = transaction_begin(&session->editor);
	struct list deferred = { 0 };
	int err = 0;

	/* What has no line left loses its properties; but its lines may be yet to come. */
	list_each (const struct section, section, &before->sections)
		if (!writing->is_unfinished)
			record_section(after, section->entry);
	list_each (struct section, section, &after->sections)
		err = err ? err
			  : write_section(session, writing, properties_in(before, section->entry),
					  section, &deferred, why);
	err = transaction_check(&session->editor, mark, err, mode_of(writing), why);
	if (err || writing->is_unfinished) {
		transaction_abort(&session->editor, mark);
	} else {
		dependents_forget_mappings(session, writing->entry->parent->node);
		transaction_accept(&session->editor, mark);
		replace_drafts(session, writing, &deferred);
	}
	list_free_items(&deferred);
	return err;
}

/* To refuse it would leave the merge half done. */
static int hold_conflict(struct session *session, const struct writing *writing, const char *reason)
{
	struct xml_node *node = writing->entry->parent->node;

	if (writing->is_unfinished)
		return 0;
	drafts_drop_sections(session, node);
	draft_put(session, DRAFT_OF_SECTION, node, DRAFT_WHOLE_META, writing->text, reason)
		->grants = writing->grants;
	return 0;
}

int meta_write(struct session *session, const struct writing *writing, struct diag *why)
{
	SCOPED(record) before = { 0 };
	SCOPED(record) after = { 0 };
	SCOPED(buffer) now = { 0 };
	struct writing based = *writing;
	/* No line of a conflict has been applied, not even those that merged cleanly. */
	bool settles_conflict = draft_of_whole(session, writing->entry);

	if (content_check_merged(writing, why))
		return hold_conflict(session, writing, why->text);
	if (settles_conflict || (!writing->before && !draft_read(session, writing->entry, &now)))
		record_render(session->tree, writing->entry, &now);
	if (settles_conflict || !writing->before)
		based.before = buffer_string(&now);
	if (parse_both(&based, writing->entry->parent->node->kind, &before, &after, why))
		return -why->code;
	return says_anything(writing, &after)
		       ? write_sections(session, &based, &before, &after, why)
		       : 0;
}

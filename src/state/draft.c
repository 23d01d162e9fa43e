#include "amlfs/state/draft.h"

#include "amlfs/base/list_map.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/undo.h"
#include "amlfs/state/writers.h"

/* Each edit pays for this many tries, so that a large copy stays linear. */
enum {
	TRIES_PER_EDIT = 32
};

struct drafts {
	struct list all; /* in the order written, the dropped ones still among them */
	struct map by_key;
	struct map sections; /* for a directory's node, the list of those in its .meta */
	size_t edits;	     /* since they were last tried */
	size_t derived;	     /* how many have `is_derived`, and wait for their process to end */
};

struct drafts *drafts_new(void)
{
	return xcalloc(1, sizeof(struct drafts));
}

static void release(struct draft *draft)
{
	free(draft->member);
	free(draft->text);
	free(draft->reason);
	*draft = (struct draft){ 0 };
}

void drafts_free(struct drafts *drafts)
{
	list_each (struct draft, draft, &drafts->all)
		release(draft);
	list_free_items(&drafts->all);
	list_map_release(&drafts->sections);
	map_release(&drafts->by_key);
	free(drafts);
}

static uint64_t key_of(enum draft_type type, const void *subject, const char *member)
{
	return hash_mix(hash_mix(type, (uintptr_t)subject), hash_string(text_or(member, "/")));
}

struct draft *draft_find(const struct session *session, enum draft_type type, const void *subject,
			 const char *member)
{
	const struct map *by_key = &session->drafts->by_key;

	return by_key->count ? map_get_number(by_key, key_of(type, subject, member)) : NULL;
}

/* NULL if none waits. */
static const struct list *sections_of(const struct session *session, const struct xml_node *node)
{
	return map_get_pointer(&session->drafts->sections, node);
}

/* What a file shows has changed, though no document has. */
static void show_change(struct session *session, enum draft_type type, void *subject)
{
	session->tree->revision++;
	session->tree->record_revision++;
	inodes_note_time(session);
	if (type == DRAFT_OF_FILE) {
		face_hold(session->tree, subject, DRAFT_FILE,
			  draft_find(session, type, subject, NULL) ||
				  writers_hold(session, subject));
		face_touch(session->tree, subject);
	} else if (type == DRAFT_OF_DIRECTORY) {
		face_hold(session->tree, subject, DRAFT_DIRECTORY,
			  draft_find(session, type, subject, NULL));
	} else if (type == DRAFT_OF_SECTION) {
		face_hold(session->tree, subject, DRAFT_META, sections_of(session, subject));
	}
}

struct draft *draft_put(struct session *session, enum draft_type type, void *subject,
			const char *member, const char *text, const char *reason)
{
	struct draft *draft = draft_find(session, type, subject, member);
	struct draft fresh = { .type = type,
			       .subject = subject,
			       .member = member ? xstrdup(member) : NULL,
			       .text = xstrdup(text),
			       .reason = xstrdup(reason),
			       .process = session->actor };

	if (draft) {
		session->drafts->derived -= draft->is_derived;
		release(draft);
	} else {
		draft = xmalloc(sizeof(*draft));
		list_add(&session->drafts->all, draft);
		map_put_number(&session->drafts->by_key, key_of(type, subject, member), draft);
		if (type == DRAFT_OF_SECTION)
			list_map_add(&session->drafts->sections, (uintptr_t)subject, draft);
	}
	*draft = fresh;
	session->drafts->edits++;
	/* That of an ID is made in the middle of an edit, where no step can begin. */
	if (type != DRAFT_OF_ID)
		undo_note_step(session, log_of(session)->count,
			       store_layout_mark(session->tree->project->store));
	show_change(session, type, subject);
	return draft;
}

void draft_drop(struct session *session, struct draft *draft)
{
	if (!draft || !draft->subject)
		return;
	map_remove_number(&session->drafts->by_key,
			  key_of(draft->type, draft->subject, draft->member));
	session->drafts->derived -= draft->is_derived;
	if (draft->type == DRAFT_OF_SECTION)
		list_map_remove(&session->drafts->sections, (uintptr_t)draft->subject, draft);
	show_change(session, draft->type, draft->subject);
	release(draft);
}

void drafts_drop_sections(struct session *session, const struct xml_node *node)
{
	for (const struct list *sections; (sections = sections_of(session, node));)
		draft_drop(session, sections->items[sections->count - 1]);
}

bool drafts_drop_those_of(struct session *session, uint64_t process)
{
	size_t before = session->drafts->by_key.count;

	list_each (struct draft, draft, &session->drafts->all) {
		if (!draft->subject || draft->process != process)
			continue;
		if (draft->type == DRAFT_OF_SYMLINK)
			scratch_remove(session, scratch_of(draft->subject));
		draft_drop(session, draft);
	}
	return session->drafts->by_key.count < before;
}

struct entry *draft_entry(struct session *session, const struct draft *draft)
{
	struct entry *entry = draft->subject;

	if (entry && draft->type == DRAFT_OF_ID) {
		entry = xml_document(draft->subject) ? tree_entry_of(session->tree, draft->subject)
						     : NULL;
	} else if (entry && draft->type != DRAFT_OF_SYMLINK) {
		const struct face *face = face_of(session->tree, draft->subject);

		entry = draft->type == DRAFT_OF_FILE ? face->main : face->directory;
	}
	if (!entry || !tree_is_live(session->tree, entry))
		return NULL;
	return draft->type == DRAFT_OF_SECTION ? meta_of(session->tree, entry) : entry;
}

static int by_entry(const void *a, const void *b)
{
	return strcmp(text_or(((const struct section *)a)->entry, ""),
		      text_or(((const struct section *)b)->entry, ""));
}

/* The sections that stand, and among them or in their place, those that wait. */
static void read_meta(struct session *session, struct entry *meta, const struct list *waiting,
		      struct buffer *out)
{
	SCOPED(buffer) text = { 0 };
	SCOPED(record) record = { 0 };
	struct diag why;

	record_render(session->tree, meta, &text);
	record_parse(&record, buffer_string(&text), meta->parent->node->kind, &why);
	list_each (const struct draft, draft, waiting)
		record_section(&record, draft->member);
	list_sort(&record.sections, by_entry);
	list_each (const struct section, section, &record.sections) {
		const struct draft *draft =
			draft_find(session, DRAFT_OF_SECTION, meta->parent->node, section->entry);

		if (draft)
			buffer_puts(out, draft->text);
		else
			record_add_section(out, section);
	}
}

const struct draft *draft_of_whole(const struct session *session, const struct entry *entry)
{
	if (entry->type == ENTRY_META)
		return draft_find(session, DRAFT_OF_SECTION, entry->parent->node, DRAFT_WHOLE_META);
	return entry->type == ENTRY_VALUE || entry->type == ENTRY_RECORD
		       ? draft_find(session, DRAFT_OF_FILE, entry->node, NULL)
		       : NULL;
}

bool draft_read(struct session *session, struct entry *entry, struct buffer *out)
{
	const struct draft *whole = draft_of_whole(session, entry);
	const struct list *waiting =
		entry->type == ENTRY_META ? sections_of(session, entry->parent->node) : NULL;

	if (whole) {
		buffer_puts(out, whole->text);
		return true;
	}
	if (waiting)
		read_meta(session, entry, waiting, out);
	return waiting;
}

void draft_add_line(struct buffer *out, const char *prefix, const struct entry *entry,
		    const char *reason)
{
	SCOPED(buffer) line = { 0 };

	entry_add_path(&line, entry);
	buffer_printf(&line, ": %s", reason);
	buffer_puts(out, prefix);
	text_add_printable(out, line.data);
	buffer_putc(out, '\n');
}

void drafts_describe(struct session *session, const char *prefix, struct buffer *out)
{
	list_each (const struct draft, draft, &session->drafts->all) {
		const struct entry *entry = draft_entry(session, draft);

		if (entry)
			draft_add_line(out, prefix, entry, draft->reason);
	}
}

void drafts_note_edit(struct session *session)
{
	session->drafts->edits++;
}

bool drafts_are_due(const struct session *session)
{
	const struct drafts *drafts = session->drafts;

	return drafts->by_key.count && (drafts->edits || drafts->derived);
}

bool drafts_are_worth_trying(const struct session *session)
{
	return session->drafts->edits * TRIES_PER_EDIT >= drafts_count(session);
}

void drafts_note_tried(struct session *session)
{
	struct list *all = &session->drafts->all;
	size_t kept = 0;

	list_each (struct draft, draft, all) {
		if (draft->subject)
			all->items[kept++] = draft;
		else
			free(draft);
	}
	all->count = kept;
	session->drafts->edits = 0;
}

const struct list *drafts_all(const struct session *session)
{
	return &session->drafts->all;
}

size_t drafts_count(const struct session *session)
{
	return session->drafts->by_key.count;
}

void draft_set_derived(struct session *session, struct draft *draft, bool is_derived)
{
	session->drafts->derived -= draft->is_derived;
	session->drafts->derived += is_derived;
	draft->is_derived = is_derived;
}

/* From the journal to the log. Nothing in a record is trusted. */
#include "amlfs/caex/replay.h"

#include "amlfs/base/limits.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/file_reference.h"
#include "amlfs/store/uri.h"
#include "amlfs/xml/place.h"
#include "record_format.h"

/* What is left of a record. Past its end, or after a bad field, all fields are empty. */
struct reader {
	const char *at, *end;
	bool has_failed;
};

struct target {
	struct document *document;
	struct fingerprint on_disk;
	size_t first_record; /* the first that its file does not have; 0 while no state fits */
};

struct replaying {
	struct project *project;
	struct list targets;
	size_t record;
};

static const char *read_field(struct reader *reader)
{
	const char *field = reader->at;
	const char *end =
		reader->has_failed ? NULL : memchr(field, '\0', (size_t)(reader->end - field));

	reader->has_failed = !end;
	reader->at = end ? end + 1 : reader->end;
	return end ? field : "";
}

static uint64_t read_number(struct reader *reader)
{
	return strtoull(read_field(reader), NULL, 10);
}

static const char *read_text(struct reader *reader)
{
	const char *text = read_field(reader);
	struct diag why;

	reader->has_failed |= xml_check_text(text, strlen(text), false, &why) != 0;
	return text;
}

static struct target *read_target(const struct replaying *replaying, struct reader *reader)
{
	uint64_t number = read_number(reader);

	reader->has_failed |= number == 0 || number > replaying->targets.count;
	return reader->has_failed ? NULL : replaying->targets.items[number - 1];
}

static void read_state(const struct replaying *replaying, struct reader *reader,
		       struct target *target)
{
	uint64_t size = read_number(reader), hash = read_number(reader);

	if (target && fingerprint_equal(target->on_disk, (struct fingerprint){ true, size, hash }))
		target->first_record = replaying->record + 1;
}

static struct part *part_at(struct project *project, const char *path)
{
	SCOPED(buffer) reference = { 0 };

	if (!*path)
		return project->root->part;
	uri_add_relative(&reference, project->root->part->path, path);
	return store_resolve(project->store, project->root->part, buffer_string(&reference));
}

static int declare(struct replaying *replaying, struct reader *reader, struct diag *why)
{
	const char *path = read_field(reader);
	struct part *part = part_at(replaying->project, path);
	struct document *document =
		part && !part->outside ? project_load(replaying->project, part) : NULL;

	if (!document || !document->xml || document_read_only_reason(document))
		return diag_fail(why, ESTALE,
				 "it has edits to '%s', which is missing, broken or read-only",
				 path);

	struct target *target = xcalloc(1, sizeof(*target));

	target->document = document;
	target->on_disk = store_fingerprint(replaying->project->store, part);
	list_add(&replaying->targets, target);
	read_state(replaying, reader, target);
	return 0;
}

static struct reader reader_of(const struct rope_piece *record, char *type)
{
	*type = (char)(record->size ? *record->bytes : '\0');
	return (struct reader){ record->bytes + (record->size > 0), record->bytes + record->size,
				false };
}

/* Find for each document the latest state in the journal that its file has. */
static int match_files(struct replaying *replaying, const struct journal_contents *contents,
		       struct diag *why)
{
	for (replaying->record = 0; replaying->record < contents->count; replaying->record++) {
		char type;
		struct reader reader = reader_of(&contents->records[replaying->record], &type);

		if (type == RECORD_DOCUMENT && declare(replaying, &reader, why))
			return -why->code;
		while (type == RECORD_SAVE && reader.at < reader.end)
			read_state(replaying, &reader, read_target(replaying, &reader));
		if (reader.has_failed || (type != RECORD_DOCUMENT && type != RECORD_SAVE &&
					  type != RECORD_EDIT && type != RECORD_FILE))
			return diag_fail(why, EINVAL, "its record %zu makes no sense",
					 replaying->record + 1);
	}
	list_each (const struct target, target, &replaying->targets)
		if (!target->first_record)
			return diag_fail(why, ESTALE,
					 "it was written for other content than '%s' has now",
					 target->document->part->path);
	return 0;
}

static struct xml_node *follow_way(struct xml_node *node, const char *way)
{
	while (node && *way == '/') {
		char *end;

		node = xml_child_at(node, strtol(way + 1, &end, 10));
		way = end;
	}
	return *way ? NULL : node;
}

/* With a NULL node, these only pass over their fields. */
static void replay_attrs(struct reader *reader, struct xml_node *node)
{
	SCOPED(buffer) wanted = { 0 };
	const char *old = node ? node->attrs : "";

	for (uint64_t count = read_number(reader); count && !reader->has_failed; count--) {
		const char *name = read_text(reader), *value = read_text(reader);

		reader->has_failed |= !xml_is_name(name);
		buffer_add(&wanted, name, strlen(name) + 1);
		buffer_add(&wanted, value, strlen(value) + 1);
	}
	if (!node || reader->has_failed)
		return;
	xml_each_attr (name, old)
		if (!xml_attrs_find(buffer_string(&wanted), name))
			edit_set_attr(node, name, NULL);
	xml_each_attr (name, buffer_string(&wanted))
		edit_set_attr(node, name, xml_attr_value(name));
}

static void replay_text(struct reader *reader, struct xml_node *node)
{
	const char *text = read_text(reader);

	reader->has_failed |= node && node->first;
	if (node && !reader->has_failed)
		edit_set_text(node, text);
}

static void replay_insertion(struct reader *reader, struct xml_node *node, bool goes_ahead)
{
	const char *text = read_field(reader);
	struct xml_node *parent = node && goes_ahead ? node->parent : node, *child;
	struct diag why;

	if (!node)
		return;
	if (!parent || xml_depth(parent) >= LIMIT_DEPTH ||
	    xml_parse_portable(xml_owner(parent), text, &child, &why)) {
		reader->has_failed = true;
		return;
	}
	caex_classify(child, parent->kind, xml_owner(parent)->root->name->uri);
	xml_place(edit_log(parent), child, parent, goes_ahead ? node : NULL);
}

static void replay_change(const struct replaying *replaying, struct reader *reader)
{
	char letter = *reader->at++;
	const struct target *target = read_target(replaying, reader);
	const char *way = read_field(reader);
	bool is_due = target && replaying->record >= target->first_record;
	struct xml_node *node = is_due ? follow_way(target->document->xml->root, way) : NULL;

	if (letter == RECORD_ATTRS)
		replay_attrs(reader, node);
	else if (letter == RECORD_TEXT)
		replay_text(reader, node);
	else if (letter == RECORD_APPEND || letter == RECORD_INSERT)
		replay_insertion(reader, node, letter == RECORD_INSERT);
	else if (letter != RECORD_REMOVE || (node && !node->parent))
		reader->has_failed = true;
	else if (node)
		edit_detach(node);
	reader->has_failed |= is_due && !node;
}

static int replay_edits(struct replaying *replaying, const struct journal_contents *contents,
			size_t *edits, struct diag *why)
{
	for (replaying->record = 0; replaying->record < contents->count; replaying->record++) {
		char type;
		struct reader reader = reader_of(&contents->records[replaying->record], &type);
		size_t mark = replaying->project->log.count;

		while (type == RECORD_EDIT && reader.at < reader.end && !reader.has_failed)
			replay_change(replaying, &reader);
		if (reader.has_failed)
			return diag_fail(why, EINVAL, "its record %zu does not fit the document",
					 replaying->record + 1);
		*edits += replaying->project->log.count > mark;
	}
	return 0;
}

int replay(struct project *project, const struct journal_contents *contents, size_t *edits,
	   struct diag *why)
{
	struct replaying replaying = { .project = project };
	size_t mark = project->log.count;
	int err = match_files(&replaying, contents, why);

	*edits = 0;
	if (!err)
		err = replay_edits(&replaying, contents, edits, why);
	if (err)
		xml_log_rollback(&project->log, mark);
	else
		project_load_references(project);
	list_free_items(&replaying.targets);
	return err;
}

static void find_named_parts(const struct project *project, struct map *named)
{
	SCOPED(file_references) references = { 0 };

	map_add_pointer(named, project->root->part);
	list_each (struct document, document, &project->documents)
		file_references_find(&references, document);
	list_each (const struct file_reference, reference, &references.all)
		if (reference->target)
			map_add_pointer(named, reference->target);
}

/* The part that a file's record tells of, if it has that content after the replay. */
static struct part *read_file(struct project *project, struct reader *reader)
{
	const char *path = read_field(reader);
	uint64_t size = read_number(reader), hash = read_number(reader);
	struct part *part = reader->has_failed ? NULL : store_part_at(project->store, path);
	SCOPED(buffer) bytes = { 0 };
	struct diag ignored;

	store_clean_up(project->store, path);
	if (!part || part->outside || project_read_part(project, part, &bytes, &ignored))
		return NULL;
	return fingerprint_equal(fingerprint_buffer(&bytes, 0),
				 (struct fingerprint){ true, size, hash })
		       ? part
		       : NULL;
}

void replay_drop_unused_files(struct project *project, const struct journal_contents *contents)
{
	size_t mark = store_layout_mark(project->store);
	SCOPED(map) named = { 0 };

	for (size_t i = 0; i < contents->count && !store_is_container(project->store); i++) {
		char type;
		struct reader reader = reader_of(&contents->records[i], &type);
		struct part *part = type == RECORD_FILE ? read_file(project, &reader) : NULL;

		if (part && !named.count)
			find_named_parts(project, &named);
		if (part && !map_get_pointer(&named, part))
			store_place(project->store, part, NULL);
	}
	if (store_layout_mark(project->store) == mark)
		return;
	store_layout_forget(project->store, mark);
	project_follow_parts(project);
}

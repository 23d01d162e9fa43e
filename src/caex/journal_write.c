/* From the log to the journal. Every field is text, and ends with a NUL. */
#include <inttypes.h>

#include "amlfs/caex/replay.h"
#include "amlfs/xml/place.h"
#include "amlfs/xml/write.h"
#include "record_format.h"

static void add_field(struct buffer *record, const char *text)
{
	buffer_add(record, text, strlen(text) + 1);
}

static void add_number(struct buffer *record, uint64_t number)
{
	buffer_printf(record, "%" PRIu64 "%c", number, '\0');
}

static uint64_t number_of(struct recorder *recorder, const struct document *document)
{
	SCOPED(buffer) record = { 0 };
	uintptr_t number = (uintptr_t)map_get_pointer(&recorder->numbers, document);

	if (number)
		return number;

	struct fingerprint print = store_fingerprint(document->project->store, document->part);

	buffer_putc(&record, RECORD_DOCUMENT);
	add_field(&record, store_is_container(document->project->store) ||
					   document != document->project->root
				   ? document->part->path
				   : "");
	add_number(&record, print.size);
	add_number(&record, print.hash);
	journal_add(recorder->journal, &record);
	number = recorder->numbers.count + 1;
	map_put_pointer(&recorder->numbers, document, (const void *)number);
	return number;
}

/* A document that has been removed is not saved, and a replay may not find its file. */
static bool is_recorded(const struct xml_node *node)
{
	return xml_document(node) && !document_of(node)->part->is_absent;
}

static void add_way(struct buffer *record, struct xml_node *node)
{
	if (!node->parent)
		return;
	add_way(record, node->parent);
	buffer_printf(record, "/%ld", xml_place_of(node));
}

static void begin_change(struct recorder *recorder, struct buffer *record,
			 enum record_change letter, struct xml_node *node)
{
	buffer_putc(record, (char)letter);
	add_number(record, number_of(recorder, document_of(node)));
	add_way(record, node);
	buffer_putc(record, '\0');
}

static void add_state(struct recorder *recorder, struct buffer *record,
		      const struct xml_change *change)
{
	struct xml_node *node = change->node;
	uint64_t count = 0;

	if (!is_recorded(node))
		return;
	begin_change(recorder, record, change->type == XML_CHANGE_TEXT ? RECORD_TEXT : RECORD_ATTRS,
		     node);
	if (change->type == XML_CHANGE_TEXT) {
		add_field(record, node->text);
		return;
	}
	xml_each_attr (name, node->attrs)
		count++;
	add_number(record, count);
	xml_each_attr (name, node->attrs) {
		add_field(record, name);
		add_field(record, xml_attr_value(name));
	}
}

/* A move is a removal and an insertion, so that a change never spans two documents. */
static void toggle_and_add(struct recorder *recorder, struct buffer *record, struct xml_log *log,
			   size_t index)
{
	struct xml_change *change = &log->changes[index];
	struct xml_node *node = change->node, *parent = change->parent, *before = change->before;

	if (change->type != XML_CHANGE_PLACE) {
		xml_log_toggle(log, index);
		add_state(recorder, record, change);
		return;
	}

	SCOPED(xml_log) aside = { 0 };

	if (is_recorded(node))
		begin_change(recorder, record, RECORD_REMOVE, node);
	/* The way to its new place must be the one without it. */
	xml_place(&aside, node, NULL, NULL);
	if (parent && is_recorded(parent))
		begin_change(recorder, record, before ? RECORD_INSERT : RECORD_APPEND,
			     before ? before : parent);
	xml_log_rollback(&aside, 0);
	xml_log_toggle(log, index);
	if (is_recorded(node)) {
		xml_write_portable(node, record);
		buffer_putc(record, '\0');
	}
}

static bool moves_nodes(const struct xml_log *log, size_t mark)
{
	while (mark < log->count && log->changes[mark].type != XML_CHANGE_PLACE)
		mark++;
	return mark < log->count;
}

static void finish(struct recorder *recorder, const struct buffer *record)
{
	if (record->size > 1)
		journal_add(recorder->journal, record);
}

void recorder_add_edit(struct recorder *recorder, struct project *project, size_t mark)
{
	struct xml_log *log = &project->log;
	SCOPED(buffer) record = { 0 };
	bool is_stepwise = moves_nodes(log, mark);

	buffer_putc(&record, RECORD_EDIT);
	if (is_stepwise)
		xml_log_suspend(log, mark);
	for (size_t i = mark; i < log->count; i++) {
		if (is_stepwise)
			toggle_and_add(recorder, &record, log, i);
		else
			add_state(recorder, &record, &log->changes[i]);
	}
	finish(recorder, &record);
}

void recorder_add_rollback(struct recorder *recorder, struct project *project, size_t mark)
{
	struct xml_log *log = &project->log;
	SCOPED(buffer) record = { 0 };

	buffer_putc(&record, RECORD_EDIT);
	for (; log->count > mark; xml_log_drop_last(log))
		toggle_and_add(recorder, &record, log, log->count - 1);
	finish(recorder, &record);
}

void recorder_add_save(struct recorder *recorder, const struct snapshot *snapshot)
{
	SCOPED(buffer) record = { 0 };

	buffer_putc(&record, RECORD_SAVE);
	for (size_t i = 0; i < snapshot->count; i++) {
		const struct part_content *content = &snapshot->contents[i];

		add_number(&record, number_of(recorder, content->part->user));
		add_number(&record, content->content.size);
		add_number(&record, rope_hash(&content->content));
	}
	finish(recorder, &record);
}

void recorder_add_files(struct recorder *recorder, struct project *project)
{
	SCOPED(list) parts = { 0 };

	store_list_pending_files(project->store, &parts);
	if (!parts.count || journal_allow_files(recorder->journal))
		return;
	list_each (const struct part, part, &parts) {
		struct fingerprint print = store_fingerprint(project->store, part);
		SCOPED(buffer) record = { 0 };

		buffer_putc(&record, RECORD_FILE);
		add_field(&record, part->path);
		add_number(&record, print.size);
		add_number(&record, print.hash);
		journal_add(recorder->journal, &record);
	}
}

void recorder_release(struct recorder *recorder)
{
	map_release(&recorder->numbers);
}

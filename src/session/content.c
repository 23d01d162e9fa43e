#include "content.h"

#include "amlfs/base/limits.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/reference.h"
#include "amlfs/xml/datatype.h"
#include "draft.h"
#include "git.h"
#include "place.h"
#include "transaction.h"

int content_check_bytes(const struct buffer *bytes, bool unfinished, struct diag *why)
{
	if (bytes->size > LIMIT_VALUE_SIZE)
		return refuse(why, EFBIG, "size-limit", "a value or record is limited to %zu MiB",
			      LIMIT_VALUE_SIZE / MEBIBYTE);
	if (!xml_check_text(buffer_string(bytes), bytes->size, unfinished, why))
		return 0;
	why->rule = "xml-text";
	return -why->code;
}

static const struct xml_node *present_or_former_value(const struct xml_node *attribute)
{
	const struct xml_node *value = caex_child(attribute, CAEX_VALUE);

	return value ? value : xml_former_child(attribute, caex_rules[CAEX_VALUE].tag);
}

/* Files have empty Values of any type; but `echo $UNSET > Speed` is a slip. */
static int check_empty_value(const struct xml_node *attribute, struct diag *why)
{
	const struct xml_node *value = present_or_former_value(attribute);
	const char *type = check_value_type(attribute);

	if (datatype_accepts(datatype_find(type), "") ||
	    (value && (!*value->text || text_equal(xml_original_text(value), ""))))
		return 0;
	return refuse(why, EINVAL, "value-type", "'' is not an %s; an empty file means no value",
		      type);
}

/* Whether the attribute had this value when it was read, so that an edit can be reversed. */
static bool came_with_file(const struct xml_node *attribute, const char *text, size_t length)
{
	const struct xml_node *value = present_or_former_value(attribute);
	const char *original = value ? xml_original_text(value) : NULL;

	return original && strlen(original) == length && !memcmp(original, text, length);
}

/* A Windows tool's byte order mark is not part of the text, unless the document has it there. */
static const char *without_mark(const char *text, const char *present)
{
	return text_starts_with(text, UTF8_BOM) && !text_starts_with(text_or(present, ""), UTF8_BOM)
		       ? text + strlen(UTF8_BOM)
		       : text;
}

static const char *value_text(const struct writing *writing)
{
	const struct xml_node *value = present_or_former_value(writing->entry->node);

	return without_mark(writing->text,
			    value ? text_or(xml_original_text(value), value->text) : NULL);
}

static int change_value(const struct writing *writing, struct diag *why)
{
	struct xml_node *attribute = writing->entry->node;
	const struct xml_node *holder = caex_child(attribute, CAEX_VALUE);
	const char *text = value_text(writing);
	size_t length = strlen(text);
	SCOPED(buffer) old = { 0 };

	if (holder)
		xml_add_all_text(&old, holder);
	if (length && text[length - 1] == '\n')
		length--;
	/* The same bytes are no edit, also for a value that ends in a carriage return. */
	if (holder && *text && length == old.size && !memcmp(text, buffer_string(&old), length))
		return 0;
	if (length && text[length] == '\n' && text[length - 1] == '\r' &&
	    !came_with_file(attribute, text, length))
		length--;
	if (holder && holder->first)
		return refuse(why, EINVAL, "value-xml",
			      "the value is XML; change its 'xml' line in .meta");
	if (*text && !length && !writing->is_copy && check_empty_value(attribute, why))
		return -why->code;

	SCOPED_STRING value = *text ? xstrndup(text, length) : NULL;

	edit_set_child_text(attribute, CAEX_VALUE, value);
	return 0;
}

static const char *logic_text(struct session *session, const struct writing *writing)
{
	const struct logic_item *item = tree_is_live(session->tree, writing->entry)
						? tree_logic_item(writing->entry)
						: NULL;

	return without_mark(writing->text, item ? item->text : NULL);
}

int content_change(struct session *session, const struct writing *writing, struct diag *why)
{
	struct entry *entry = writing->entry;

	if (entry->type == ENTRY_PROVIDED && !entry->provider->write)
		return refuse(why, EROFS, "read-only", "it has no content to replace");
	if (entry->type == ENTRY_PROVIDED)
		return entry->provider->write(session->tree, entry, logic_text(session, writing),
					      writing->is_unfinished, why);
	if (git_check_merged(writing, why))
		return -why->code;
	if (!entry->node->parent)
		place_at_home(session, entry->node);
	return entry->type == ENTRY_VALUE ? change_value(writing, why)
					  : record_change(session, writing, why);
}

static bool lacks_an_end(const struct entry *entry)
{
	return entry->node && entry->node->kind == CAEX_LINK &&
	       !(*reference_text(entry->node, SLOT_A) && *reference_text(entry->node, SLOT_B));
}

static bool may_wait(const struct writing *writing, const struct diag *why)
{
	return why->awaits && writing->entry->type != ENTRY_PROVIDED &&
	       (writing->entry->type == ENTRY_VALUE ? writing->value_waits : writing->is_copy);
}

static int leave_draft(struct session *session, const struct writing *writing, const char *reason)
{
	draft_put(session, DRAFT_OF_FILE, writing->entry->node, NULL, writing->text, reason)
		->by_git = writing->by_git;
	tree_sync(session->tree);
	return 0;
}

int content_write(struct session *session, const struct writing *writing, struct diag *why)
{
	struct entry *entry = writing->entry;

	if (entry->type == ENTRY_META)
		return meta_write(session, writing, why);

	size_t mark = transaction_begin(session);
	bool is_new = entry->node && !entry->node->parent;
	int err = content_change(session, writing, why);

	/* A person gives a link its ends with two commands. */
	if (!err && is_new && lacks_an_end(entry) &&
	    !transaction_check(session, mark, 0, CHECK_PARTIAL, why)) {
		bool has_a = *reference_text(entry->node, SLOT_A);

		transaction_abort(session, mark);
		return leave_draft(session, writing,
				   has_a ? "end b is not given" : "end a is not given");
	}
	err = transaction_commit(session, mark, err, why);
	if (!err)
		draft_drop(session, draft_find(session, DRAFT_OF_FILE, entry->node, NULL));
	return err && may_wait(writing, why) ? leave_draft(session, writing, why->text) : err;
}

static int try_out(struct session *session, const struct writing *writing, struct diag *why)
{
	if (writing->entry->type == ENTRY_META)
		return meta_write(session, writing, why);

	size_t mark = transaction_begin(session);
	enum check_mode mode = writing->entry->type == ENTRY_RECORD ? CHECK_PARTIAL : CHECK_EDIT;
	int err =
		transaction_check(session, mark, content_change(session, writing, why), mode, why);

	transaction_abort(session, mark);
	return err && may_wait(writing, why) ? 0 : err;
}

int content_judge(struct session *session, const struct writing *writing, struct diag *why)
{
	struct writing trial = *writing;
	struct diag other;

	trial.is_unfinished = true;

	int err = try_out(session, &trial, why);

	if (!err || (writing->entry->type != ENTRY_RECORD && writing->entry->type != ENTRY_META))
		return err;
	/* The fault may lie only in the lines that are still to come. */
	trial.keeps_rest = true;
	return try_out(session, &trial, &other) ? err : 0;
}

#include "replace.h"

#include "amlfs/caex/follow.h"
#include "amlfs/content/content.h"
#include "amlfs/content/logic.h"
#include "amlfs/edit/value.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "amlfs/state/writers.h"
#include "amlfs/tree/logic_change.h"
#include "open.h"
#include "rename.h"
#include "unlink.h"

bool entry_is_newcomer(struct session *session, struct entry *entry)
{
	return entry->form == FORM_FILE && inode_of(session, entry)->creator;
}

static void read_properties(struct session *session, struct entry *entry, struct properties *out)
{
	struct subject subject = subject_of(session->tree, entry);

	properties_read(out, &subject);
}

/* An attribute that is only a value, such as the f.tmp of `cmd < f > f.tmp && mv f.tmp f`. */
static bool is_plain_attribute(struct session *session, struct entry *entry)
{
	SCOPED(properties) properties = { 0 };

	if (entry->type != ENTRY_VALUE || face_has_members(entry->node))
		return false;
	read_properties(session, entry, &properties);
	return !properties.count;
}

static uint64_t line_key(const struct property *line)
{
	return hash_mix(line->key, hash_string(line->value));
}

/* As after `cp -a`, which copies the properties as extended attributes. A target is the value. */
static bool has_only_properties_of(struct session *session, struct entry *file, struct entry *other)
{
	SCOPED(properties) own = { 0 };
	SCOPED(properties) others = { 0 };
	SCOPED(map) known = { 0 };

	read_properties(session, file, &own);
	read_properties(session, other, &others);
	for (size_t i = 0; i < others.count; i++)
		map_put_number(&known, line_key(&others.items[i]), other);
	for (size_t i = 0; i < own.count; i++)
		if (own.items[i].key != KEY_ID && own.items[i].key != KEY_TARGET &&
		    !map_get_number(&known, line_key(&own.items[i])))
			return false;
	return true;
}

static bool has_dependents(const struct xml_node *node)
{
	SCOPED(list) dependents = { 0 };
	SCOPED(list) users = { 0 };

	if (node->parent)
		follow_dependents(node, &dependents, &users);
	return dependents.count;
}

bool replace_is_stand_in(struct session *session, struct entry *file, struct entry *other)
{
	if (!entry_is_newcomer(session, file) || !file->node || other->form != FORM_FILE ||
	    face_has_members(file->node) || has_dependents(file->node))
		return false;
	if (file->type == ENTRY_RECORD)
		return other->type == ENTRY_RECORD && other->node->kind == file->node->kind;
	/* The temporary file for a record is an attribute too, and its text says it all. */
	return other->type != ENTRY_VALUE || has_only_properties_of(session, file, other);
}

static bool names_a_record(const char *entry_name)
{
	SCOPED(name) name;

	name_parse(&name, entry_name);
	return text_equal(entry_name, META_NAME) ||
	       (!name.is_members &&
		(name.suffix == SUFFIX_LINK || name.suffix == SUFFIX_INTERFACE));
}

bool replace_is_meant(struct session *session, const struct renaming *renaming)
{
	struct entry *source = renaming->source, *target = renaming->target;

	if (!target || scratch_of(target))
		return names_a_record(renaming->name) && is_plain_attribute(session, source);
	return is_plain_attribute(session, source) || replace_is_stand_in(session, source, target);
}

/* Of an interface's or link's own record, the ID is left out: the target keeps the one it has. */
static void read_content(struct session *session, struct entry *source, struct buffer *out)
{
	const struct buffer *content = inode_content(session, inode_of(session, source));

	if (source->type != ENTRY_RECORD && !tree_logic_item(source)) {
		buffer_assign(out, content);
		return;
	}
	for (const char *line = buffer_string(content), *end; *line; line = end) {
		end = strchrnul(line, '\n');
		end += *end == '\n';
		if (!text_starts_with(line, "id = "))
			buffer_add(out, line, (size_t)(end - line));
	}
}

static int write_content(struct session *session, struct entry *target,
			 const struct buffer *content, bool is_copy, struct diag *why)
{
	struct writing writing = { .entry = target, .text = buffer_string(content) };
	bool is_new = target->node && !target->node->parent;

	writing_set_manner(session, &writing, target, is_copy);
	writing.value_waits &= is_new;
	if (entry_check_writable(session, target, why) || value_check_bytes(content, false, why))
		return -why->code;
	return content_write(session, &writing, why);
}

/* The kernel will know the target by the source's inode from now on. */
static void take_over(struct session *session, struct entry *source, struct entry *target,
		      const struct buffer *content)
{
	struct scratch *scratch = scratch_of(source);
	struct inode *inode = inode_of(session, source);

	inode->creator = inode_of(session, target)->creator;
	inode->birth = NULL;
	entry_reveal(session, target);
	/* A logic folder is filled afresh after the edit, and that must come before the exchange.
	 */
	if (target->type == ENTRY_PROVIDED ? tree_is_live(session->tree, target) : target->shown)
		face_take_over(session->tree, source, target);
	else
		tree_hide(session->tree, source);
	if (scratch)
		scratch_free(session, scratch);
	inode->is_written = true;
	inode_expire(session, inode);
	writers_rebase(session, inode, content);
}

/* The source is a scratch file, and no item has the new name. */
static int become_item(struct session *session, const struct renaming *renaming,
		       const struct buffer *content, struct diag *why)
{
	struct entry *source = renaming->source;
	struct birth *birth = arena_alloc(&session->arena, sizeof(*birth));

	birth->mark = transaction_begin(&session->editor);
	if (logic_create(session, renaming->directory, renaming->name, content, why))
		return -why->code;
	birth->epoch = session->epoch;
	birth->text = arena_string(&session->arena, buffer_string(content));

	struct entry *item = tree_lookup(session->tree, renaming->directory, renaming->name);

	if (!item) {
		scratch_remove(session, scratch_of(source));
		return 0;
	}
	take_over(session, source, item, content);
	inode_of(session, source)->creator = session->actor;
	inode_of(session, source)->birth = birth;
	return 0;
}

int replace_by_item(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source, *target = renaming->target;
	const struct birth *birth = inode_of(session, source)->birth;
	SCOPED(buffer) content = { 0 };
	struct diag ignored;

	if (!birth || birth->epoch != session->epoch) {
		size_t mark = transaction_begin(&session->editor);

		read_content(session, source, &content);
		if (transaction_commit(&session->editor, mark,
				       logic_remove(session->tree, source, why), why))
			return -why->code;
		if (write_content(session, target, &content, false, why)) {
			transaction_retract(&session->editor, mark);
			return -why->code;
		}
	} else {
		buffer_puts(&content, birth->text);
		transaction_retract(&session->editor, birth->mark);
		if (write_content(session, target, &content, false, why)) {
			logic_create(session, source->parent, source->name, &content, &ignored);
			return -why->code;
		}
	}
	directory_forget(session->tree, source);
	take_over(session, source, target, &content);
	return 0;
}

int replace_content(struct session *session, const struct renaming *renaming, struct diag *why)
{
	struct entry *source = renaming->source, *target = renaming->target;
	bool is_new = !target || scratch_of(target);
	SCOPED(buffer) content = { 0 };
	struct removal *removal;

	read_content(session, source, &content);
	if (entry_check_writable(session, source, why))
		return -why->code;
	scratch_remove_entry(session, target);
	if (is_new && scratch_of(source) &&
	    logic_takes_file(session, renaming->directory, renaming->name))
		return become_item(session, renaming, &content, why);
	if (is_new && file_prepare(session, renaming->directory, renaming->name, &target, why))
		return -why->code;

	int err = write_content(session, target, &content, renaming->is_copy, why);

	if (!err && !scratch_of(source))
		err = remove_file(session, source, &removal, why);
	if (!err)
		take_over(session, source, target, &content);
	/* Like any other file that was set aside, a hidden one is back if its successor is refused.
	 */
	if (err && inode_of(session, target)->hider)
		entry_reveal(session, target);
	if (is_new)
		file_release_hold(session, err ? target : source);
	return err;
}

int replace_stand_in(struct session *session, struct entry *backup, struct entry *stand_in,
		     struct diag *why)
{
	struct renaming back = { backup, stand_in->parent, stand_in->name, stand_in,
				 .keeps_place = true };
	size_t mark = transaction_begin(&session->editor);
	SCOPED(buffer) content = { 0 };

	read_content(session, stand_in, &content);
	if (write_content(session, backup, &content, false, why) ||
	    rename_object(session, &back, why)) {
		transaction_retract(&session->editor, mark);
		return -why->code;
	}
	take_over(session, stand_in, backup, &content);
	return 0;
}

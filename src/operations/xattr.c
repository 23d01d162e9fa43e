/* Properties as the extended attributes user.KEY. */
#include <linux/limits.h>
#include <sys/xattr.h>

#include "amlfs/content/conclude.h"
#include "amlfs/content/content.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/value.h"
#include "amlfs/operations/operations.h"
#include "amlfs/state/caller.h"
#include "amlfs/state/copies.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_status.h"
#include "open.h"

#define PREFIX "user."

static enum key key_of(const char *name)
{
	return text_starts_with(name, PREFIX) ? key_find(name + strlen(PREFIX)) : KEY_COUNT;
}

/* The draft that holds the subject's properties, or NULL. */
static const struct draft *draft_of(struct session *session, const struct entry *entry,
				    const struct subject *subject)
{
	const struct face *face = subject->node->view;

	if (subject->node->kind == CAEX_ATTRIBUTE)
		return draft_find(session, DRAFT_OF_SECTION, entry->parent->node, face->stem);
	return draft_find(session, subject->base == entry ? DRAFT_OF_SECTION : DRAFT_OF_FILE,
			  subject->node, NULL);
}

static void read_properties(struct session *session, struct entry *entry, struct properties *out)
{
	struct subject subject = subject_of(session->tree, entry);
	const struct draft *draft = subject.node ? draft_of(session, entry, &subject) : NULL;
	SCOPED(record) record = { 0 };
	struct diag why;

	if (!draft) {
		if (subject.node)
			properties_read(out, &subject);
		return;
	}
	record_parse(&record, draft->text, subject.node->kind, &why);
	list_each (const struct section, section, &record.sections)
		for (size_t i = 0; i < section->properties.count; i++)
			properties_add(out, section->properties.items[i].key,
				       section->properties.items[i].value);
}

/* The kernel passes no value over XATTR_SIZE_MAX. Such a property shows only in its record. */
static int join_value(const struct properties *properties, enum key key, struct buffer *out)
{
	if (!properties_join(properties, key, out))
		return -ENODATA;
	return out->size > XATTR_SIZE_MAX ? -E2BIG : 0;
}

int session_get_xattr(struct session *session, struct inode *inode, const char *name,
		      struct buffer *out)
{
	SCOPED(properties) properties = { 0 };

	if (key_of(name) == KEY_COUNT)
		return -ENODATA;
	if (!inode_is_live(session, inode) && !inode->opens)
		return -ESTALE;
	read_properties(session, inode->entry, &properties);
	return join_value(&properties, key_of(name), out);
}

int session_list_xattrs(struct session *session, struct inode *inode, struct buffer *out)
{
	SCOPED(properties) properties = { 0 };

	if (!inode_is_live(session, inode) && !inode->opens)
		return -ESTALE;
	if (inode->entry->form != FORM_SYMLINK)
		read_properties(session, inode->entry, &properties);
	/* Programs that copy fail on a name that they cannot read. */
	for (enum key key = 0; key < KEY_COUNT; key++) {
		SCOPED(buffer) value = { 0 };

		if (join_value(&properties, key, &value))
			continue;
		buffer_printf(out, PREFIX "%s%c", key_name(key), '\0');
		if (key == KEY_TARGET)
			copies_note_listed_target(session, buffer_string(&value));
	}
	return 0;
}

static int change(struct session *session, struct entry *entry, enum key key,
		  const struct buffer *value, int flags, struct diag *why)
{
	struct subject subject = subject_of(session->tree, entry);
	SCOPED(properties) before = { 0 };
	SCOPED(buffer) old = { 0 };

	read_properties(session, entry, &before);

	bool exists = properties_join(&before, key, &old);

	if (exists ? flags & XATTR_CREATE : !value || flags & XATTR_REPLACE)
		return refuse(why, exists ? EEXIST : ENODATA, "record-syntax", "'%s' is %s",
			      key_name(key), exists ? "set already" : "not set");
	if (key == KEY_PEER || (exists && value && buffer_equals(value, &old)))
		return 0;
	if (entry_check_writable(session, entry, why) ||
	    (value && value_check_bytes(value, false, why)))
		return -why->code;
	if (draft_of(session, entry, &subject))
		return refuse(why, EBUSY, "draft", "its properties are a draft; edit the record");

	size_t mark = transaction_begin(&session->editor);
	int err = property_change(&subject, key, value ? buffer_string(value) : NULL, why);

	if (!err)
		roles_adopt_drafts(session, subject.node);
	return transaction_commit(&session->editor, mark, err, why);
}

static int set_property(struct session *session, struct inode *inode, const char *name,
			const struct buffer *value, int flags, struct diag *why)
{
	const struct xml_node *node = subject_of(session->tree, inode->entry).node;

	if (key_of(name) == KEY_COUNT) {
		key_fail_unknown(why, name + strlen(PREFIX), node->kind);
		return refuse(why, value ? EINVAL : ENODATA, "record-syntax", "%s", why->text);
	}
	/* cp -a sets them before it closes the file. */
	if (inode->writers && writers_commit(session, inode, why))
		return -why->code;
	drafts_settle(session, false);
	return change(session, inode->entry, key_of(name), value, flags, why);
}

/* An attribute's properties stand in its directory's .meta, which may not be part of the copy. */
static bool comes_with_record(struct session *session, const struct entry *entry)
{
	if (!entry->node || entry->node->kind != CAEX_ATTRIBUTE)
		return true;

	const struct entry *meta = tree_lookup(session->tree, entry->parent, META_NAME);
	const struct inode *inode = meta ? meta->user : NULL;

	return inode && inode->last_writer == session->actor;
}

/*
 * A copier carries extended attributes along. They repeat what the records said when the copy was
 * taken, and would take back any edit made since.
 */
static bool record_outranks(struct session *session, const struct entry *entry, enum key key)
{
	/* The copied value says the same, and does not depend on the place. */
	if (key == KEY_TARGET)
		return caller_copies(session->caller) || copies_bring_value(session, entry->node);
	return caller_copies(session->caller) &&
	       (comes_with_record(session, entry) || caller_sets_xattrs_apart(session->caller));
}

/* An editor gives the file that it has saved the extended attributes of the one before. */
static bool is_old_target(const struct session *session, const struct inode *inode,
			  const char *target)
{
	const struct xml_node *node = inode->entry->node;

	return inode->entry->type == ENTRY_VALUE &&
	       copies_carry_target(session, node, target,
				   inode->creator && !text_is_empty(caex_value(node)));
}

int session_set_xattr(struct session *session, struct inode *inode, const char *name,
		      const struct rope_piece *value, int flags)
{
	SCOPED(buffer) bytes = { 0 };
	struct diag why;

	if (record_outranks(session, inode->entry, key_of(name)))
		return 0;
	if (!inode_is_live(session, inode))
		return inode->opens ? 0 : -ESTALE;
	/* Tools carry ACLs and labels over to their temporary files, and do not expect to fail. */
	if (!text_starts_with(name, PREFIX) || !subject_of(session->tree, inode->entry).node)
		return inode->entry->type == ENTRY_META && key_of(name) != KEY_COUNT ? -EPERM : 0;
	if (value)
		buffer_add(&bytes, value->bytes, value->size);
	if (key_of(name) == KEY_TARGET && is_old_target(session, inode, buffer_string(&bytes)))
		return 0;
	return session_conclude(
		session, set_property(session, inode, name, value ? &bytes : NULL, flags, &why),
		inode->entry, NULL, &why);
}

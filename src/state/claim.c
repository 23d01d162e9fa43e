#include "amlfs/state/claim.h"

#include "amlfs/edit/part.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"

struct claims {
	struct map by_name;
	struct map by_backup; /* by its inode */
	struct list hiding;   /* those of CLAIM_HIDDEN */
};

struct claims *claims_new(void)
{
	return xcalloc(1, sizeof(struct claims));
}

void claims_free(struct claims *claims)
{
	map_release(&claims->by_name);
	map_release(&claims->by_backup);
	list_release(&claims->hiding);
	free(claims);
}

static uint64_t key_of(const struct inode *directory, const char *name)
{
	return hash_mix((uintptr_t)directory, hash_string(name));
}

struct claim *claim_make(struct session *session, enum claim_kind kind, struct entry *file,
			 const char *name)
{
	struct claim *claim = arena_alloc(&session->arena, sizeof(*claim));

	*claim = (struct claim){ .kind = kind,
				 .directory = inode_of(session, file->parent),
				 .name = arena_string(&session->arena, name),
				 .process = session->actor,
				 .creator = inode_of(session, file)->creator };
	map_put_number(&session->claims->by_name, key_of(claim->directory, name), claim);
	if (kind == CLAIM_HIDDEN)
		list_add(&session->claims->hiding, claim);
	return claim;
}

void claim_set_backup(struct session *session, struct claim *claim, struct entry *backup)
{
	const struct claim *earlier =
		map_get_pointer(&session->claims->by_backup, inode_of(session, backup));

	if (earlier)
		claim_end(session, earlier);
	claim->backup = inode_of(session, backup);
	map_put_pointer(&session->claims->by_backup, claim->backup, claim);
}

void claim_end(struct session *session, const struct claim *claim)
{
	struct claims *claims = session->claims;

	if (map_get_number(&claims->by_name, key_of(claim->directory, claim->name)) == claim)
		map_remove_number(&claims->by_name, key_of(claim->directory, claim->name));
	if (claim->backup && map_get_pointer(&claims->by_backup, claim->backup) == claim)
		map_remove_number(&claims->by_backup, (uintptr_t)claim->backup);
	if (claim->kind == CLAIM_HIDDEN)
		list_remove(&claims->hiding, claim);
}

static bool has_backup(struct session *session, const struct claim *claim)
{
	struct entry *backup = claim->backup ? claim->backup->entry : NULL;

	if (!backup || !tree_is_live(session->tree, backup))
		return false;
	if (claim->kind != CLAIM_RENAMED)
		return scratch_of(backup);
	return !scratch_of(backup) && backup->parent == claim->directory->entry &&
	       !text_equal(backup->name, claim->name);
}

static bool lasts(struct session *session, const struct claim *claim)
{
	if (!tree_is_live(session->tree, claim->directory->entry))
		return false;
	if (claim->kind != CLAIM_REMOVED)
		return has_backup(session, claim);
	return (claim->part ? claim->part->is_absent : removal_stands(claim->removal)) &&
	       (has_backup(session, claim) || !process_has_ended(session, claim->process));
}

static enum entry_form form_of(const struct claim *claim)
{
	const struct removal *removal = claim->removal;

	return removal && (removal->type == ENTRY_MIRROR || removal->type == ENTRY_TARGET)
		       ? FORM_SYMLINK
		       : FORM_FILE;
}

struct claim *claim_find(struct session *session, enum claim_kind kind, struct entry *directory,
			 const char *name, enum entry_form form)
{
	struct claim *claim = map_get_number(&session->claims->by_name,
					     key_of(inode_of(session, directory), name));

	return claim && claim->kind == kind && form_of(claim) == form && lasts(session, claim)
		       ? claim
		       : NULL;
}

struct claim *claim_of_backup(struct session *session, struct entry *backup)
{
	struct claim *claim =
		map_get_pointer(&session->claims->by_backup, inode_of(session, backup));

	return claim && lasts(session, claim) ? claim : NULL;
}

struct removal *claim_take_removal(struct session *session, struct entry *directory,
				   const char *name, enum entry_form form)
{
	const struct claim *claim = claim_find(session, CLAIM_REMOVED, directory, name, form);

	if (claim)
		claim_end(session, claim);
	return claim ? claim->removal : NULL;
}

static void restore_part(struct session *session, const struct claim *claim)
{
	SCOPED(list) parts = { 0 };
	struct diag why;

	list_add(&parts, claim->part);
	if (editor_restore_parts(&session->editor, &parts, &why))
		log_refusal(session, claim->directory->entry, claim->name, &why);
}

void claim_redeem(struct session *session, struct entry *directory, const char *name)
{
	const struct claim *claim = claim_find(session, CLAIM_REMOVED, directory, name, FORM_FILE);

	if (!claim)
		return;
	claim_end(session, claim);
	if (claim->part)
		restore_part(session, claim);
	else
		removal_restore(session, claim->removal);

	struct entry *file = tree_lookup(session->tree, directory, name);

	if (file)
		inode_of(session, file)->creator = claim->creator;
}

static struct entry *claimed_file(struct session *session, const struct claim *claim)
{
	return tree_is_live(session->tree, claim->directory->entry)
		       ? tree_lookup(session->tree, claim->directory->entry, claim->name)
		       : NULL;
}

void claims_tidy(struct session *session)
{
	for (size_t i = session->claims->hiding.count; i-- > 0;) {
		const struct claim *claim = session->claims->hiding.items[i];
		struct entry *file = claimed_file(session, claim);
		bool is_hidden = file && inode_of(session, file)->hider == HIDDEN_BY_CLAIM;

		if (is_hidden && has_backup(session, claim))
			continue;
		if (is_hidden)
			entry_reveal(session, file);
		claim_end(session, claim);
	}
}

bool claim_is_draft(const struct claim *claim)
{
	return claim->kind == CLAIM_HIDDEN && !name_is_side_file(claim->backup->entry->name);
}

void claims_describe(struct session *session, const char *prefix, struct buffer *out)
{
	list_each (const struct claim, claim, &session->claims->hiding) {
		SCOPED_STRING reason =
			xasprintf("'%s' cannot have this name, and no new file has taken its place",
				  claim->name);

		if (claim_is_draft(claim))
			draft_add_line(out, prefix, claim->backup->entry, reason);
	}
}

/* Returns false if the claim cannot go on in the new tree. */
static bool follow_reload(struct session *session, struct tree *old, struct claim *claim)
{
	struct entry *file = claimed_file(session, claim);

	if (claim->kind == CLAIM_HIDDEN && file)
		entry_keep_hidden(session, file, HIDDEN_BY_CLAIM);
	if (claim->kind != CLAIM_REMOVED)
		return true;
	if (file || !tree_is_live(session->tree, claim->directory->entry) ||
	    !removal_stands(claim->removal) ||
	    (!has_backup(session, claim) && process_has_ended(session, claim->process)))
		return false;
	claim->removal = removal_carry(session, old, claim->removal, claim->directory->entry);
	return claim->removal;
}

void claims_follow_reload(struct session *session, struct tree *old)
{
	SCOPED(map) all = { 0 };

	map_each (slot, &session->claims->by_name)
		map_put_pointer(&all, slot->value, slot->value);
	map_each (slot, &session->claims->by_backup)
		map_put_pointer(&all, slot->value, slot->value);
	map_each (slot, &all)
		if (!follow_reload(session, old, slot->value))
			claim_end(session, slot->value);
	claims_tidy(session);
}

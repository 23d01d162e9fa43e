/* Making directories: objects, and the .d of attributes, interfaces and roles. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/reference.h"
#include "amlfs/content/conclude.h"
#include "amlfs/content/content.h"
#include "amlfs/content/logic.h"
#include "amlfs/edit/edits.h"
#include "amlfs/edit/place.h"
#include "amlfs/operations/git.h"
#include "amlfs/operations/operations.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_status.h"
#include "amlfs/state/namesake.h"
#include "amlfs/state/new_entry.h"
#include "amlfs/state/removal.h"
#include "documents.h"
#include "parts.h"

/* With a `class`, the element is an instance of it. */
static int make_object(struct session *session, struct entry *directory, const struct name *name,
		       enum caex_kind kind, struct xml_node *class, struct diag *why)
{
	size_t mark = transaction_begin(&session->editor);
	SCOPED(name) meant;
	bool is_open = namesake_resolve(session, directory, name, NULL, &meant);
	struct xml_node *node;

	if (editor_add_object(&session->editor,
			      &(struct new_object){ directory, &meant, kind, class }, &node, why))
		return -why->code;
	if (is_open)
		namesake_await(session, node);
	transaction_accept(&session->editor, mark);
	return 0;
}

static int make_draft(struct session *session, struct entry *directory, const struct name *name,
		      struct diag *why)
{
	enum caex_kind kind = name->suffix == SUFFIX_ROLE ? CAEX_ROLE : CAEX_INTERFACE;
	SCOPED(xml_log) birth = { 0 };
	int rank;

	if (directory->type != ENTRY_OBJECT || !caex_child_rule(directory->node->kind, kind, &rank))
		return refuse(why, EPERM, "schema-valid", "no %s can stand here",
			      caex_rules[kind].noun);

	struct xml_node *node = kind == CAEX_ROLE ? edit_new(directory->node, kind, NULL)
						  : new_entry_node(session, directory, name, kind);
	SCOPED_STRING bracketed = xasprintf("[%s]", name->text);

	if (kind == CAEX_ROLE) {
		xml_set_attr(&birth, node, reference_attr(kind, SLOT_CLASS), bracketed);
		face_assign(session->tree, node, directory, name);
	}
	face_hold(session->tree, node, HOLD_DIRECTORY, true);
	draft_put(session, DRAFT_OF_DIRECTORY, node, NULL, "",
		  kind == CAEX_ROLE ? "the element has no such role"
				    : "its interface is not there");
	return 0;
}

/* git replaces Frame by Frame.d when it loses its value and gains members. */
static struct xml_node *redeem_claim(struct session *session, struct entry *directory,
				     const struct name *name)
{
	const struct removal *removal =
		name->suffix ? NULL : claim_take_removal(session, directory, name->stem, FORM_FILE);
	size_t mark = transaction_begin(&session->editor);

	if (!removal || removal->node->parent)
		return NULL;
	removal_reverse(session, removal);
	edit_set_child_text(removal->node, CAEX_VALUE, NULL);
	face_hold(session->tree, removal->node, HOLD_DIRECTORY, true);
	transaction_accept(&session->editor, mark);
	return removal->node;
}

static int make_dot_d(struct session *session, struct entry *directory, const struct name *name,
		      struct diag *why)
{
	struct xml_node *owner =
		name->suffix == SUFFIX_ROLE
			? role_named(session, directory->node, name->text, name->rank)
			: face_find(session->tree, directory, name->stem, name->suffix);

	if (owner && owner->kind == CAEX_ELEMENT)
		return place_check_free(session->tree, directory, name, NULL, why);
	if (!owner && redeem_claim(session, directory, name))
		return 0;
	if (!owner)
		return name->suffix
			       ? make_draft(session, directory, name, why)
			       : make_object(session, directory, name, CAEX_ATTRIBUTE, NULL, why);
	face_hold(session->tree, owner, HOLD_FILE | HOLD_DIRECTORY, true);
	if (!owner->parent)
		draft_put(session, DRAFT_OF_DIRECTORY, owner, NULL, "", "its owner is a draft");
	return 0;
}

static int make_named(struct session *session, struct entry *directory, const char *entry_name,
		      const struct name *name, struct diag *why)
{
	if (*entry_name == '.')
		return refuse(
			why, EPERM, "name-reserved",
			"a hidden directory would be lost at unmount; write %%2E for a first dot");
	if (entry_is_in_container(session->tree, directory))
		return parts_mkdir(session, directory, entry_name, why);
	if (logic_takes_mkdir(session, directory, entry_name))
		return logic_mkdir(session, directory, entry_name, why);
	if (entry_holds_documents(session->tree, directory))
		return documents_mkdir(session, directory, entry_name, why);
	if (new_entry_check(session, directory, entry_name, name, why))
		return -why->code;
	if (name->is_members &&
	    (!name->suffix || name->suffix == SUFFIX_INTERFACE || name->suffix == SUFFIX_ROLE))
		return make_dot_d(session, directory, name, why);

	enum caex_kind kind = name->is_members ? 0 : place_directory_kind(directory, name->suffix);

	if (!kind && name->suffix == SUFFIX_CLASS && !name->is_members)
		return refuse(why, EPERM, "schema-valid",
			      "a class stands only in a library or in another class");
	if (!kind)
		return refuse(why, EPERM, "name-kind",
			      "no directory's name ends in '%s%s'; write %%2E for the dot",
			      name_suffix_text(name->suffix), name->is_members ? ".d" : "");
	return make_object(session, directory, name, kind, NULL, why);
}

int session_mkdir(struct session *session, struct inode *directory, const char *entry_name,
		  struct inode **made)
{
	SCOPED(name) name;
	struct diag why;

	name_parse(&name, entry_name);
	if (!inode_is_live(session, directory))
		return -ESTALE;
	if (git_shadow_takes(session, directory->entry, entry_name)) {
		*made = inode_of(session, git_shadow_make(session, directory->entry, entry_name,
							  FORM_DIRECTORY));
		return 0;
	}
	if (tree_lookup(session->tree, directory->entry, entry_name))
		return -EEXIST;

	if (!directory->entry->parent && text_equal(entry_name, GIT_NAME)) {
		int refusal = git_make_repository(session, &why);

		session_conclude(session, refusal, directory->entry, entry_name, &why);
		return refusal ? refusal : -EEXIST;
	}

	int err = make_named(session, directory->entry, entry_name, &name, &why);

	session_conclude(session, err, directory->entry, entry_name, &why);

	struct entry *entry = err ? NULL : tree_lookup(session->tree, directory->entry, entry_name);

	if (!entry)
		return err ? err : -EIO;
	new_entry_note(session, directory->entry);
	*made = inode_of(session, entry);
	(*made)->maker = session->actor;
	return 0;
}

int directory_instantiate(struct session *session, struct entry *class, struct entry *directory,
			  const char *entry_name, struct diag *why)
{
	SCOPED(name) name;

	name_parse(&name, entry_name);
	if (class->type != ENTRY_OBJECT || class->node->kind != CAEX_UNIT_CLASS)
		return refuse(why, EINVAL, "control", "not a system unit class: '%s'", class->name);
	if (tree_lookup(session->tree, directory, entry_name))
		return refuse(why, EEXIST, "name-taken", "'%s' exists", entry_name);
	if (new_entry_check(session, directory, entry_name, &name, why))
		return -why->code;
	if (name.is_members || !*entry_name)
		return refuse(why, EPERM, "name-kind", "not a name for an element: '%s'",
			      entry_name);
	new_entry_note(session, directory);
	return make_object(session, directory, &name, CAEX_ELEMENT, class->node, why);
}

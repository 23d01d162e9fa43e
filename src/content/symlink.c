#include "amlfs/content/symlink.h"

#include "amlfs/edit/place.h"
#include "amlfs/edit/uri_target.h"
#include "amlfs/state/caller.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/new_entry.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/scratch.h"

/* One attempt at making what a scratch symlink asks for. */
struct linking {
	struct scratch *scratch;
	struct entry *directory;
	struct name name;
	char *path;	       /* from the directory; with a first "/", from the root */
	struct xml_node *node; /* the mirror or interface */
	bool is_new_mirror;
	struct grants grants;
};

static void linking_release(struct linking *linking)
{
	name_release(&linking->name);
	free(linking->path);
}

static bool is_reference(const struct name *name)
{
	return name->suffix == SUFFIX_LOGIC || name->suffix == SUFFIX_FILE;
}

static int find_path(const struct session *session, struct linking *linking, struct diag *why)
{
	const char *target = buffer_string(&linking->scratch->content),
		   *top = session->options.mountpoint;

	if (*target != '/')
		linking->path = xasprintf("%s%s", *target == '?' ? "./" : "", target);
	else if (text_starts_with(target, top) && target[strlen(top)] == '/')
		linking->path = xstrdup(target + strlen(top));
	else
		return refuse(why, EPERM, "symlink-inside",
			      "the target lies outside the mount: '%s'", target);
	return 0;
}

static int kind_to_mirror(struct session *session, const struct linking *linking,
			  enum caex_kind *kind, struct diag *why)
{
	bool missing;
	const struct entry *master =
		tree_follow(session->tree, linking->directory, linking->path, &missing);

	*kind = master && master->node && master->type != ENTRY_TARGET ? master->node->kind : 0;
	if (*kind >= CAEX_ELEMENT && *kind <= CAEX_INTERFACE)
		return 0;
	if (master && !scratch_of(master))
		return refuse(why, EPERM, "mirror-resolves",
			      "only an element, attribute or interface can be mirrored: '%s'",
			      linking->path);
	if (!master && !missing)
		return refuse(why, EPERM, "symlink-inside",
			      "the target is no path within the mount: '%s'", linking->path);
	refuse(why, ENOENT, "mirror-resolves", "its target is not there: '%s'", linking->path);
	why->awaits = true;
	return -ENOENT;
}

static int make_mirror(struct session *session, struct linking *linking, struct diag *why)
{
	const struct removal *former = linking->scratch->former;
	SCOPED(properties) wanted = { 0 };
	enum caex_kind kind;

	if (kind_to_mirror(session, linking, &kind, why) ||
	    place_check_kind(linking->directory, &linking->name, kind, why))
		return -why->code;
	if (removal_stands(former) && former->type == ENTRY_MIRROR && former->node->kind == kind &&
	    former->directory == linking->directory &&
	    text_equal(caex_name(former->node), linking->name.text)) {
		linking->node = former->node;
		removal_reverse(session, former);
	} else {
		linking->node = new_entry_node(session, linking->directory, &linking->name, kind);
		linking->is_new_mirror = true;
		place_at_home(session->tree, linking->node);
	}
	properties_add(&wanted, KEY_MIRROR, linking->path);
	return properties_write(&(struct subject){ session->tree, linking->node, linking->directory,
						   linking->grants.takes_id },
				&(struct properties){ 0 }, &wanted, why);
}

static struct xml_node *interface_of(struct session *session, const struct linking *linking)
{
	return face_find(session->tree, linking->directory, linking->name.stem, SUFFIX_INTERFACE);
}

static bool is_copying(const struct process *caller)
{
	return !caller || caller_copies(caller) || caller_is_git(caller);
}

static int make_reference(struct session *session, struct linking *linking, struct diag *why)
{
	linking->node = interface_of(session, linking);
	if (linking->node && !linking->node->parent) {
		refuse(why, ENOENT, "link-resolves", "its interface is a draft");
		why->awaits = true;
		return -ENOENT;
	}

	bool is_new = !linking->node;

	if (is_new) {
		linking->node =
			new_entry_node(session, linking->directory, &linking->name, CAEX_INTERFACE);
		place_at_home(session->tree, linking->node);
	} else if (removal_stands(linking->scratch->former)) {
		removal_reverse(session, linking->scratch->former);
	}
	if (uri_target_set(session->tree, linking->node, linking->directory, linking->path, why))
		return -why->code;
	if (is_new)
		uri_target_furnish(session->tree, linking->node, is_copying(session->caller));

	bool is_logic = target_of(&session->tree->shelf, linking->node).model;

	if (is_logic == (linking->name.suffix == SUFFIX_LOGIC))
		return 0;
	return refuse(why, EINVAL, "name-kind", "the target is %s, so the name must end in '%s'",
		      is_logic ? "a logic model" : "no logic model", is_logic ? ".logic" : ".file");
}

/* From here on, the scratch symlink's entry is the object's. */
static void hand_over(struct session *session, const struct linking *linking)
{
	struct entry *entry = linking->scratch->entry;

	tree_hide(session->tree, entry);
	face_adopt(session->tree, linking->node, entry,
		   is_reference(&linking->name) ? ENTRY_TARGET : ENTRY_MIRROR);
	inode_of(session, entry)->is_written = true;
	scratch_free(session, linking->scratch);
}

static int make(struct session *session, struct linking *linking, struct diag *why)
{
	size_t mark = transaction_begin(&session->editor);
	int err = is_reference(&linking->name) ? make_reference(session, linking, why)
					       : make_mirror(session, linking, why);

	if (transaction_check(&session->editor, mark, err, CHECK_EDIT, why)) {
		transaction_abort(&session->editor, mark);
		return -why->code;
	}
	hand_over(session, linking);
	if (linking->is_new_mirror)
		place_as_written(linking->node);
	transaction_accept(&session->editor, mark);
	return 0;
}

static int begin(struct session *session, struct linking *linking, struct scratch *scratch,
		 struct diag *why)
{
	const struct entry *entry = scratch->entry;

	*linking = (struct linking){ .scratch = scratch, .directory = entry->parent };
	name_parse(&linking->name, entry->name);
	if (new_entry_check(session, entry->parent, entry->name, &linking->name, why))
		return -why->code;
	if (linking->name.is_members ||
	    (linking->name.suffix && linking->name.suffix != SUFFIX_INTERFACE &&
	     !is_reference(&linking->name)))
		return refuse(why, EPERM, "name-kind",
			      "no symlink's name ends so; write %%2E for the dot");
	if (!is_reference(&linking->name) &&
	    tree_lookup(session->tree, entry->parent, entry->name) == entry) {
		SCOPED_STRING members = xasprintf("%s.d", entry->name);

		if (tree_lookup(session->tree, entry->parent, members))
			return refuse(why, EEXIST, "name-taken", "'%s' has that name", members);
	}
	return find_path(session, linking, why);
}

/* A copy of X.logic means nothing by itself: the copy of its refURI says it all. */
static bool yields_to_derived(struct session *session, struct linking *linking, bool is_last_chance)
{
	linking->node = interface_of(session, linking);
	if (!linking->node || !linking->node->parent ||
	    text_is_empty(caex_value(target_attribute(linking->node))))
		return false;

	struct target target = target_of(&session->tree->shelf, linking->node);

	if (target.part && (target.model != NULL) == (linking->name.suffix == SUFFIX_LOGIC))
		hand_over(session, linking);
	else if (is_last_chance)
		scratch_remove(session, linking->scratch);
	else
		return false;
	return true;
}

static bool may_be_copy(struct session *session, const struct linking *linking)
{
	return is_reference(&linking->name) &&
	       (inode_of(session, linking->directory)->maker == session->actor ||
		caller_is_git(session->caller));
}

int symlink_settle(struct session *session, struct scratch *scratch, struct diag *why)
{
	SCOPED(linking) linking;

	if (begin(session, &linking, scratch, why))
		return -why->code;
	if (may_be_copy(session, &linking) && !removal_stands(scratch->former)) {
		if (yields_to_derived(session, &linking, false))
			return 0;
		draft_set_derived(session,
				  draft_put(session, DRAFT_OF_SYMLINK, scratch->entry, NULL, "",
					    "its interface has no refURI yet"),
				  true);
		return 0;
	}
	linking.grants = git_grants(session->caller);
	if (make(session, &linking, why) == 0)
		return 0;
	if (!draft_can_wait(why, linking.grants))
		return -why->code;
	draft_put(session, DRAFT_OF_SYMLINK, scratch->entry, NULL, "", why->text)->grants =
		linking.grants;
	return 0;
}

void symlink_retry(struct session *session, struct draft *draft)
{
	SCOPED(linking) linking;
	struct diag why;
	bool is_running = process_is_running(session, draft->process);
	int err = begin(session, &linking, scratch_of(draft->subject), &why);

	if (!err && draft->is_derived &&
	    (yields_to_derived(session, &linking, !is_running) || is_running))
		return;
	draft_set_derived(session, draft, false);
	linking.grants = draft->grants;
	if (err || make(session, &linking, &why)) {
		free(draft->reason);
		draft->reason = xstrdup(why.text);
	}
}

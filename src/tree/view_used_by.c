/* .used-by: KIND/USER for the object itself, and inner-KIND/USER for what is nested in it. */
#include "amlfs/caex/usage.h"
#include "amlfs/tree/views.h"
#include "view.h"

static const char *const folder_names[USAGE_KIND_COUNT] = {
	[USAGE_LINK] = "links",		[USAGE_MIRROR] = "mirrors",  [USAGE_IDREF] = "idrefs",
	[USAGE_INSTANCE] = "instances", [USAGE_DERIVED] = "derived", [USAGE_MAPPING] = "mappings",
	[USAGE_REVISION] = "revisions",
};

/* Hundreds of attributes may be called V, so a member's name follows those of its owners. */
static void add_user_name(struct buffer *out, const struct xml_node *user)
{
	if (usage_place(user) != user) {
		add_user_name(out, caex_object_of(user->parent));
		buffer_putc(out, '.');
	}
	buffer_puts(out, caex_name(user));
}

static void offer_users(struct tree *tree, struct entry *view, const char *prefix,
			const struct references *references, enum usage_kind kind)
{
	SCOPED_STRING folder_name = xasprintf("%s%s", prefix, folder_names[kind]);
	SCOPED(map) offered = { 0 };

	for (size_t i = 0; i < references->count; i++) {
		struct xml_node *user = caex_object_of(references->items[i].node);
		SCOPED(buffer) name = { 0 };

		if (usage_kind_of(&references->items[i]) != kind ||
		    !map_add_pointer(&offered, user))
			continue;
		add_user_name(&name, user);
		view_link_named(tree, tree_offer_folder(tree, view, folder_name),
				buffer_string(&name), user);
	}
}

static void fill(struct tree *tree, struct entry *view)
{
	const struct xml_node *object = view->parent->node;
	SCOPED(references) own = { 0 };
	SCOPED(references) inner = { 0 };

	if (xml_document(object))
		usage_collect(object, &own, &inner);
	for (enum usage_kind kind = 0; kind < USAGE_KIND_COUNT; kind++) {
		offer_users(tree, view, "", &own, kind);
		offer_users(tree, view, "inner-", &inner, kind);
	}
}

static const struct provider used_by_folder = { .form = FORM_DIRECTORY, .fill = fill };

void views_enable_used_by(struct tree *tree)
{
	tree->used_by = &used_by_folder;
	tree->effective = &effective_view;
}

bool entry_is_object_view(const struct entry *entry)
{
	return entry->provider == &used_by_folder || entry->provider == &effective_view;
}

/* From the target of X.logic or X.file back to a refURI. */
#include "amlfs/edit/uri_target.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/standard.h"
#include "amlfs/store/part_name.h"

#define CONNECTOR STANDARD_INTERFACE "/ExternalDataConnector"
#define LOGIC_LIBRARY "AutomationMLLogicInterfaceClassLib"

static bool try_class(struct xml_node *interface, const char *path)
{
	struct resolution found = class_resolve(interface, path, CAEX_INTERFACE_CLASS);
	struct diag why;

	return found.state == REFERENCE_FOUND &&
	       !follow_point(interface, SLOT_CLASS, found.target, &why);
}

static struct xml_node *add_attribute(struct xml_node *interface, const char *name,
				      const char *type)
{
	struct xml_node *attribute = edit_new(interface, CAEX_ATTRIBUTE, name);

	edit_insert(attribute, interface);
	edit_set_attr(attribute, "AttributeDataType", type);
	return attribute;
}

/* The standard class for the target; NULL if it is attached as a mere document. */
static const char *class_for(struct tree *tree, const struct target *target)
{
	SCOPED_STRING root = project_sniff(tree->project, target->part);
	const struct logic_item *above = target->item ? target->item->parent : NULL;

	if (text_equal(root, "COLLADA"))
		return CONNECTOR "/COLLADAInterface";
	if (text_equal(root, caex_rules[CAEX_FILE].tag))
		return CONNECTOR;
	if (!target->model)
		return NULL;
	if (!text_equal(root, "AMLLogic"))
		return CONNECTOR "/PLCopenXMLInterface";
	/* The classes of AML logic are for a model or its parts, and not for the whole file. */
	if (!above)
		return NULL;
	if (!above->parent)
		return LOGIC_LIBRARY "/LogicModelInterface";
	return logic_value(target->item, "direction") ? LOGIC_LIBRARY "/VariableInterface"
						      : LOGIC_LIBRARY "/LogicModelElementInterface";
}

void uri_target_furnish(struct tree *tree, struct xml_node *interface, bool is_copy)
{
	struct target target = target_of(&tree->shelf, interface);
	const char *class = target.part ? class_for(tree, &target) : CONNECTOR;
	bool is_3 = document_of(interface)->version == CAEX_3;

	if (class) {
		if (!try_class(interface, class))
			try_class(interface, CONNECTOR);
		return;
	}
	/* Before the second edition, the class was in the library of the best practices. */
	if (!(is_3 && try_class(interface, CONNECTOR "/ExternalDataReference")) &&
	    !try_class(interface, "AutomationMLBPRInterfaceClassLib/ExternalDataReference"))
		try_class(interface, CONNECTOR);
	if (!is_copy)
		edit_set_child_text(add_attribute(interface, "MIMEType", "xs:string"), CAEX_VALUE,
				    part_media_type(target.part->path));
}

static void set_uri(struct xml_node *interface, const char *uri)
{
	struct xml_node *attribute = target_attribute(interface);

	if (!attribute)
		attribute = add_attribute(interface, "refURI", "xs:anyURI");
	edit_set_child_text(attribute, CAEX_VALUE, uri);
}

/* The names from the root to what `path` means, through any symlinks; they need not all exist. */
static void absolute_names(struct tree *tree, struct entry *from, const char *path,
			   struct list *names)
{
	SCOPED(buffer) joined = { 0 };
	bool missing;
	struct entry *entry = tree_follow(tree, from, path, &missing);
	struct diag why;
	char *rest;

	if (entry && entry->type == ENTRY_TARGET && !tree_read(tree, entry, &joined, &why))
		entry = tree_follow(tree, entry->parent, joined.data, &missing);
	buffer_resize(&joined, 0);
	entry_add_path(&joined, entry ? entry : *path == '/' ? tree->root : from);
	buffer_printf(&joined, "/%s", entry ? "" : path);
	for (const char *name = strtok_r(joined.data, "/", &rest); name;
	     name = strtok_r(NULL, "/", &rest)) {
		if (text_equal(name, "..") && names->count)
			free(names->items[--names->count]);
		else if (!text_equal(name, "."))
			list_add(names, xstrdup(name));
	}
}

/*
 * A file that nothing refers to yet is not in the tree, so the store is asked. Sets the refURI,
 * and `uri`, to the file that the first few of `names` stand for.
 */
static bool point_at_file(struct tree *tree, struct xml_node *interface, const struct list *names,
			  struct buffer *uri)
{
	SCOPED(buffer) path = { 0 };

	for (size_t i = 1; i < names->count; i++) {
		buffer_puts(&path, i > 1 ? "/" : "");
		text_percent_decode(&path, names->items[i]);
		buffer_resize(uri, 0);
		store_add_reference(uri, tree->project->store, document_of(interface)->part->path,
				    path.data);
		set_uri(interface, uri->data);
		if (target_part(&tree->shelf, interface))
			return true;
	}
	return false;
}

static struct entry *entry_at(struct tree *tree, const struct list *names)
{
	struct entry *entry = tree->root;

	list_each (const char, name, names)
		entry = entry && entry->form == FORM_DIRECTORY ? tree_lookup(tree, entry, name)
							       : NULL;
	return entry;
}

static bool leads_to(struct tree *tree, const struct xml_node *interface, const struct list *names)
{
	const struct entry *target = tree_target_entry(tree, interface);

	return target && target == entry_at(tree, names);
}

static void add_fragment(struct buffer *uri, const char *text)
{
	buffer_putc(uri, '#');
	for (; *text; text++) {
		if ((unsigned char)*text <= ' ' || strchr("%#\"", *text))
			buffer_printf(uri, "%%%02X", *text);
		else
			buffer_putc(uri, *text);
	}
}

/* By its ID, or else by its name. */
static bool point_at_item(struct tree *tree, struct xml_node *interface, const struct list *names,
			  struct buffer *uri)
{
	const struct logic_item *item = tree_logic_item(entry_at(tree, names));
	SCOPED(list) fragments = { 0 };
	size_t length = uri->size;

	if (!item)
		return false;
	list_each (const struct logic_field, field, &item->fields)
		if (text_equal(field->key, "id"))
			list_add(&fragments, field->value);
	list_add(&fragments, item->name);
	list_each (const char, fragment, &fragments) {
		buffer_resize(uri, length);
		add_fragment(uri, fragment);
		set_uri(interface, uri->data);
		if (leads_to(tree, interface, names))
			return true;
	}
	return false;
}

static int point(struct tree *tree, struct xml_node *interface, const struct list *names,
		 const char *path, struct diag *why)
{
	SCOPED(buffer) uri = { 0 };

	if (!names->count ||
	    !(text_equal(names->items[0], "@files") || text_equal(names->items[0], "@logic")))
		return refuse(why, EINVAL, "uri-resolves",
			      "the target must lie under @files or @logic: '%s'", path);
	/* The author's spelling stays if it leads there already. */
	if (leads_to(tree, interface, names))
		return 0;
	if (!point_at_file(tree, interface, names, &uri)) {
		refuse(why, ENOENT, "uri-resolves", "the project has no such file: '%s'", path);
		why->awaits = true;
		return -ENOENT;
	}
	if (leads_to(tree, interface, names) || text_equal(names->items[0], "@files") ||
	    point_at_item(tree, interface, names, &uri))
		return 0;
	return refuse(
		why, EINVAL, "uri-resolves",
		"no refURI can name '%s': it is not there, or has neither an ID nor a name of its own",
		path);
}

int uri_target_set(struct tree *tree, struct xml_node *interface, struct entry *from,
		   const char *path, struct diag *why)
{
	struct list names = { 0 };

	absolute_names(tree, from, path, &names);

	int err = point(tree, interface, &names, path, why);

	list_free_items(&names);
	return err;
}

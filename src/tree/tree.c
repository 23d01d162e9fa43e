/* The tree as a whole, and what its files hold. */
#include "amlfs/base/list_map.h"
#include "amlfs/caex/reference.h"
#include "amlfs/formats/read.h"
#include "amlfs/tree/record.h"
#include "internal.h"
#include "parts_shown.h"

static int refuse_root(const struct document *document, struct diag *why)
{
	const struct xml_node *top = document->xml->root;

	if (logic_is_root(top->name->local) && *top->name->uri)
		diag_fail(why, EINVAL,
			  "not a logic format that amlfs reads: <%s> in the namespace '%s'",
			  top->name->local, top->name->uri);
	else
		diag_fail(why, EINVAL, "not AutomationML: the root element is <%s>, not <CAEXFile>",
			  top->name->qualified);
	return diag_prefix(why, "%s:%u: ", document->part->label, xml_line(top));
}

static int plant_root(struct tree *tree, struct diag *why)
{
	const struct document *document = tree->project->root;
	struct xml_node *top = document->xml->root;

	if (document->version)
		tree->root = face_of(tree, top)->directory =
			entry_new(tree, ENTRY_OBJECT, FORM_DIRECTORY, top);
	else if (logic_shelf_model(&tree->shelf, document->part))
		tree->root = tree_new_provided(tree, &logic_document_folder, document->part);
	else
		return refuse_root(document, why);
	tree->root->shown = true;
	if (document->version)
		parts_add_folders(tree);
	return 0;
}

/* Takes the project. */
static int grow(struct project *project, struct tree **tree, struct diag *why)
{
	struct tree *made = xcalloc(1, sizeof(*made));

	made->project = made->shelf.project = project;
	made->shown = shown_parts_new();
	made->revision = made->record_revision = 1;
	project->watch = tree_watch;
	project->watch_context = made;

	int err = plant_root(made, why);

	if (err)
		tree_free(made);
	*tree = err ? NULL : made;
	return err;
}

int tree_open(const char *path, const struct store_options *options, struct tree **tree,
	      struct diag *why)
{
	struct project *project;

	*tree = NULL;
	return project_open(path, options, &project, why) ? -why->code : grow(project, tree, why);
}

int tree_open_copy(const struct tree *original, struct tree **tree, struct diag *why)
{
	struct project *project;

	*tree = NULL;
	return project_open_copy(original->project, &project, why) ? -why->code
								   : grow(project, tree, why);
}

void tree_free(struct tree *tree)
{
	if (!tree)
		return;
	list_each (struct directory, directory, &tree->directories)
		directory_free(directory);
	list_release(&tree->directories);
	list_release(&tree->unsynced);
	map_release(&tree->unsynced_set);
	map_release(&tree->numbered_stems);
	shown_parts_free(tree->shown);
	list_release(&tree->kept_folders);
	list_release(&tree->kept_document_folders);
	buffer_release(&tree->findings);
	list_map_release(&tree->users);
	logic_shelf_release(&tree->shelf);
	project_free(tree->project);
	arena_release(&tree->arena);
	free(tree);
}

static void read_value(const struct xml_node *attribute, struct buffer *out)
{
	const struct xml_node *value = caex_child(attribute, CAEX_VALUE);

	if (!value)
		return;
	xml_add_all_text(out, value);
	buffer_putc(out, '\n');
}

struct entry *tree_target_entry(struct tree *tree, const struct xml_node *interface)
{
	struct target target = target_of(&tree->shelf, interface);

	if (!target.part)
		return NULL;
	return target.model ? logic_entry_of(tree, target.part, target.item)
			    : parts_file_entry(tree, target.part);
}

static void read_symlink(struct tree *tree, const struct entry *entry, struct buffer *out)
{
	const struct entry *target = entry->type == ENTRY_MIRROR
					     ? tree_entry_of(tree, caex_master(entry->node))
					     : tree_target_entry(tree, entry->node);

	if (target)
		entry_add_relative(out, entry->parent, target);
	else
		buffer_putc(out, '?');
}

struct part *tree_stored_part(const struct entry *entry)
{
	struct part *part = entry->type == ENTRY_PART ? entry->data : NULL;
	const struct document *document = part ? part->user : NULL;

	return document && document->revision ? NULL : part;
}

int tree_read(struct tree *tree, struct entry *entry, struct buffer *out, struct diag *why)
{
	switch ((enum entry_type)entry->type) {
	case ENTRY_VALUE:
		read_value(entry->node, out);
		break;
	case ENTRY_RECORD:
	case ENTRY_META:
		record_render(tree, entry, out);
		break;
	case ENTRY_MIRROR:
	case ENTRY_TARGET:
		read_symlink(tree, entry, out);
		break;
	case ENTRY_PART:
		return project_read_part(tree->project, entry->data, out, why);
	case ENTRY_PROVIDED:
		directory_open(tree, entry->parent);
		if (entry->provider->read &&
		    (entry->shown || entry->parent->type != ENTRY_PROVIDED))
			entry->provider->read(tree, entry, out);
		break;
	case ENTRY_OBJECT:
	case ENTRY_LIBRARIES:
		break;
	}
	return 0;
}

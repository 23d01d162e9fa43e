/* The changes of the files that are not CAEX documents. */
#include "amlfs/base/filepath.h"
#include "amlfs/diff/file_matching.h"
#include "amlfs/xml/write.h"
#include "differ.h"

#define NOUN "file"

struct comparison {
	struct differ *differ;
	int err;
	struct diag *why;
};

static void add_file(struct arena *arena, struct tree *tree, struct part *part,
		     const struct entry *entry, struct list *files)
{
	struct file *file = arena_alloc(arena, sizeof(*file));

	*file = (struct file){ tree, part, describe_place(arena, entry), NULL };
	list_add(files, file);
}

static void list_files(struct arena *arena, struct tree *tree, struct entry *folder,
		       struct list *files)
{
	SCOPED(list) entries = { 0 };

	if (folder)
		tree_list(tree, folder, &entries);
	list_each (struct entry, entry, &entries) {
		struct part *part = tree_stored_part(entry);
		const struct document *document = part ? part->user : NULL;

		if (!part)
			list_files(arena, tree, entry, files);
		else if (!document || !document->version)
			add_file(arena, tree, part, entry, files);
	}
}

static void list_all_files(struct arena *arena, struct tree *tree, struct list *files)
{
	if (tree->root->node)
		list_files(arena, tree, tree_lookup(tree, tree->root, "@files"), files);
	else
		add_file(arena, tree, tree->project->root->part, tree->root, files);
}

static void read_file(struct comparison *comparison, const struct file *file, struct buffer *out)
{
	if (!comparison->err)
		comparison->err =
			store_read(file->tree->project->store, file->part, out, comparison->why);
}

/* The file on one line, or nothing if it is not XML. */
static void add_canonical(struct buffer *out, const struct buffer *bytes)
{
	SCOPED_STRING root = xml_sniff_root(bytes->data, bytes->size);
	SCOPED(buffer) copy = { 0 };
	struct xml_doc *doc;
	struct diag why;

	if (!root)
		return;
	buffer_assign(&copy, bytes);
	if (xml_parse(&copy, "", &doc, &why))
		return;
	buffer_puts(out, doc->root->name->uri);
	xml_write_line(out, doc->root, doc->root->name->uri);
	xml_doc_free(doc);
}

static struct entry *logic_folder(const struct file *file)
{
	struct tree *tree = file->tree;
	SCOPED_STRING path = xasprintf("/@logic%s", file->path + strcspn(file->path, "/"));
	bool missing;

	return tree->root->node ? tree_follow(tree, tree->root, path, &missing) : tree->root;
}

/* Returns whether both are logic documents whose models differ. */
static bool compare_models(struct differ *differ, const struct file *old, const struct file *new)
{
	struct entry *before = logic_folder(old), *after = logic_folder(new);
	size_t count = differ->diff->changes.count;

	if (before && after)
		diff_logic(differ, before, after);
	return differ->diff->changes.count > count;
}

static void compare_contents(struct comparison *comparison, const struct file *old,
			     const struct file *new)
{
	struct differ *differ = comparison->differ;
	SCOPED(buffer) before = { 0 };
	SCOPED(buffer) after = { 0 };
	SCOPED(buffer) old_line = { 0 };
	SCOPED(buffer) new_line = { 0 };

	read_file(comparison, old, &before);
	read_file(comparison, new, &after);
	if (comparison->err || buffer_equals(&before, &after))
		return;
	add_canonical(&old_line, &before);
	add_canonical(&new_line, &after);
	if ((old_line.size && buffer_equals(&old_line, &new_line)) ||
	    compare_models(differ, old, new))
		return;
	differ_add(differ, (struct change){ .type = CHANGE_CHANGED,
					    .path = new->path,
					    .old_path = old->path,
					    .object = NOUN,
					    .old.text = describe_bytes(differ->arena, &before),
					    .new.text = describe_bytes(differ->arena, &after) });
}

static bool are_in_one_folder(const char *a, const char *b)
{
	size_t length = filepath_folder_length(a);

	return strncmp(a, b, length) == 0 && !strchr(b + length, '/');
}

static void compare_partners(struct comparison *comparison, const struct file *old,
			     const struct file *new)
{
	map_put_pointer(&comparison->differ->file_partners, old->part, new->part);
	if (!text_equal(old->path, new->path))
		differ_add(comparison->differ,
			   (struct change){ .type = are_in_one_folder(old->path, new->path)
							    ? CHANGE_RENAMED
							    : CHANGE_MOVED,
					    .path = new->path,
					    .old_path = old->path,
					    .object = NOUN });
	compare_contents(comparison, old, new);
}

static void report_unmatched(struct differ *differ, const struct list *files, enum change_type type)
{
	list_each (const struct file, file, files)
		if (!file->partner)
			differ_add(differ,
				   (struct change){ .type = type,
						    .path = file->path,
						    .old_path = type == CHANGE_ADDED ? NULL
										     : file->path,
						    .object = NOUN });
}

int diff_files(struct differ *differ, struct diag *why)
{
	struct comparison comparison = { .differ = differ, .why = why };
	SCOPED(sides) files = { 0 };

	list_all_files(differ->arena, differ->old, &files.old);
	list_all_files(differ->arena, differ->new, &files.new);
	comparison.err = files_match(&files, why);
	list_each (const struct file, file, &files.new)
		if (file->partner)
			compare_partners(&comparison, file->partner, file);
	report_unmatched(differ, &files.old, CHANGE_REMOVED);
	report_unmatched(differ, &files.new, CHANGE_ADDED);
	return comparison.err;
}

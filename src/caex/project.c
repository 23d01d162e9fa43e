#include "amlfs/caex/project.h"

#include "amlfs/base/limits.h"
#include "amlfs/base/progress.h"
#include "amlfs/caex/children.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/standard.h"
#include "amlfs/store/part_name.h"
#include "amlfs/xml/write.h"

enum {
	SNIFF_SIZE = 65536
};

struct document *document_of(const struct xml_node *node)
{
	return xml_owner(node)->user;
}

const char *caex_version_name(enum caex_version version)
{
	return version == CAEX_3 ? "3.0" : "2.15";
}

static void touch(const struct xml_node *node)
{
	struct document *document = document_of(node);

	document->touched = !document->part || !document->part->container;
	document->revision++;
}

static void observe(void *context, const struct xml_change *change)
{
	struct project *project = context;

	project->revision++;
	touch(change->node);
	if (change->parent)
		touch(change->parent);
	index_observe(project, change);
	children_observe(project, change);
	if (project->watch)
		project->watch(project->watch_context, change);
}

static void interpret(struct document *document)
{
	struct xml_node *root = document->xml->root;
	const char *declared = text_or(xml_attr(root, "SchemaVersion"), "");

	document->xml->user = document;
	if (!xml_is(root, caex_rules[CAEX_FILE].tag))
		return;
	if (*declared == '2' || *declared == '3')
		document->version = *declared == '3' ? CAEX_3 : CAEX_2;
	else
		document->version = text_equal(root->name->uri, CAEX_NAMESPACE) ? CAEX_3 : CAEX_2;
	root->kind = CAEX_FILE;
	xml_each_child (child, root)
		caex_classify(child, CAEX_FILE, root->name->uri);
}

static struct document *add_document(struct project *project, struct part *part)
{
	struct document *document = xcalloc(1, sizeof(*document));

	document->project = project;
	document->part = part;
	list_add(&project->loaded, document);
	return document;
}

static int refuse_container(struct store *store, struct part *file, struct diag *why)
{
	struct part *root;

	if (store_enter(store, file, &root, why))
		return diag_prefix(why, "%s:1: ", file->label);
	return diag_fail(why, EINVAL, "%s:1: it is a container; expected an XML document",
			 file->label);
}

static int read_document(struct document *document, struct diag *why)
{
	struct part *part = document->part;
	SCOPED(buffer) bytes = { 0 };

	if (document->project->loaded.count > LIMIT_DOCUMENTS + 1)
		return diag_fail(why, EFBIG, "%s:1: the project has more than %d documents",
				 part->label, LIMIT_DOCUMENTS);

	const struct buffer *edited = map_get(&document->project->edited, part->path);
	int err = edited ? 0 : store_read(document->project->store, part, &bytes, why);

	if (edited)
		buffer_assign(&bytes, edited);
	if (err)
		return err;
	if (text_starts_with(buffer_string(&bytes), "PK\3\4"))
		return refuse_container(document->project->store, part, why);
	err = xml_parse(&bytes, part->label, &document->xml, why);
	if (err && part_name_is_piece(part->path))
		return diag_fail(why, EINVAL, "%s:1: " PART_IS_INTERLEAVED, part->label);
	return err;
}

struct document *project_load(struct project *project, struct part *part)
{
	struct diag why;

	if (part->user)
		return part->user;

	struct document *document = part->user = add_document(project, part);

	if (read_document(document, &why)) {
		document->error = xstrdup(why.text);
		return document;
	}
	interpret(document);
	if (document->version) {
		list_add(&project->documents, document);
		index_add_document(project, document);
		xml_each_child (child, document->xml->root)
			part->holds_library |= caex_is_library(child->kind);
	}
	return document;
}

char *project_sniff(struct project *project, struct part *part)
{
	const struct document *document = part->user;
	char head[SNIFF_SIZE];

	if (document && document->xml)
		return xstrdup(document->xml->root->name->local);

	ssize_t size = store_read_at(project->store, part, head, sizeof(head), 0);

	return size > 0 ? xml_sniff_root(head, (size_t)size) : NULL;
}

int project_read_part(struct project *project, struct part *part, struct buffer *out,
		      struct diag *why)
{
	const struct document *document = part->user;
	SCOPED(rope) text = { 0 };

	if (!document || !(document->revision || map_get(&project->edited, part->path)) ||
	    !document->xml)
		return store_read(project->store, part, out, why);
	xml_write(document->xml, &text);
	rope_flatten(&text, out);
	return 0;
}

void project_load_if_caex(struct project *project, struct part *part)
{
	SCOPED_STRING root = part->user ? NULL : project_sniff(project, part);

	if (text_equal(root, caex_rules[CAEX_FILE].tag))
		project_load(project, part);
}

/* A container stands for its root document. If it cannot be opened, loading it will say why. */
static struct part *resolve_path(const struct xml_node *reference)
{
	const struct document *from = document_of(reference);
	struct store *store = from->project->store;
	const char *path = text_or(xml_attr(reference, "Path"), "");
	struct part *part = store_resolve(store, from->part, path), *root = NULL;
	const struct document *known = part ? part->user : NULL;
	struct diag unreported;

	if (!part)
		return store_closed_container(store, from->part, path);
	if (!known || !known->xml)
		store_enter(store, part, &root, &unreported);
	return root ? root : part;
}

/* Changed attributes are a new block, so a changed Path is not mistaken for the old. */
static uint64_t reference_key(const struct xml_node *reference)
{
	return hash_mix((uintptr_t)reference, (uintptr_t)reference->attrs);
}

static void load_referenced(struct project *project, struct part *part)
{
	if (part->user)
		return;
	if (part->outside)
		project_load_if_caex(project, part);
	else
		project_load(project, part);
	if (part->user)
		((struct document *)part->user)->is_by_alias = true;
}

/* A container's documents come together, since they find each other's classes without an alias. */
static void load_container(struct project *project, const struct part *container)
{
	list_each (struct part, part, store_parts_in(project->store, container)) {
		if (!part->user)
			project_load_if_caex(project, part);
		if (part->user)
			((struct document *)part->user)->is_by_alias = true;
	}
}

static void readmit_referenced(const struct document *document);

static void readmit(struct document *document)
{
	if (document && document->version && document->is_dismissed) {
		document->is_dismissed = false;
		readmit_referenced(document);
	}
}

static void readmit_referenced(const struct document *document)
{
	caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE) {
		const struct part *part = part_referenced(reference);
		const struct part *container = part ? part->container : NULL;

		readmit(document_referenced(reference));
		if (container && container != document->part->container)
			list_each (const struct part, other,
				   store_parts_in(document->project->store, container))
				readmit(other->user);
	}
}

void project_load_references(struct project *project)
{
	SCOPED(map) containers = { 0 };

	list_each (struct document, document, &project->documents) {
		caex_each (reference, document->xml->root, CAEX_EXTERNAL_REFERENCE) {
			struct part *part = resolve_path(reference);

			if (!part)
				continue;
			map_put_number(&project->referenced, reference_key(reference), part);
			load_referenced(project, part);
			if (part->container && map_add_pointer(&containers, part->container))
				load_container(project, part->container);
		}
	}
	list_each (struct document, document, &project->documents)
		document->is_dismissed = document->is_by_alias || document->part->is_absent;
	list_each (const struct document, document, &project->documents)
		if (!document->is_by_alias && !document->is_dismissed)
			readmit_referenced(document);
	project->dismissed_count = 0;
	list_each (const struct document, document, &project->documents)
		project->dismissed_count += document->is_dismissed;
}

void project_follow_parts(struct project *project)
{
	map_release(&project->referenced);
	project->revision++;
	project_load_references(project);
}

struct part *part_referenced(const struct xml_node *reference)
{
	return map_get_number(&document_of(reference)->project->referenced,
			      reference_key(reference));
}

struct document *document_referenced(const struct xml_node *reference)
{
	const struct part *part = part_referenced(reference);
	struct document *document = part ? part->user : NULL;

	return document && document->version ? document : NULL;
}

struct xml_node *document_alias(const struct document *document, const char *alias)
{
	return children_find(document->xml->root, CAEX_EXTERNAL_REFERENCE, alias);
}

struct xml_node *document_take_alias(const struct document *document, const char **text)
{
	const char *at = strchr(*text, '@');

	if (!at)
		return NULL;

	SCOPED_STRING name = xstrndup(*text, (size_t)(at - *text));
	struct xml_node *reference = document_alias(document, name);

	if (reference)
		*text = at + 1;
	return reference;
}

const char *document_error_cause(const struct document *document, unsigned *line)
{
	const char *label = document->part->label;
	char *cause = document->error;

	*line = 0;
	if (!text_starts_with(cause, label) || cause[strlen(label)] != ':')
		return cause;
	*line = (unsigned)strtoul(cause + strlen(label) + 1, &cause, 10);
	return cause + strspn(cause, ": ");
}

const char *document_read_only_reason(const struct document *document)
{
	if (!document->part)
		return "it is built in";
	if (document->part->container)
		return PART_IS_NESTED;
	if (document->part->outside)
		return "it lies outside the project's folder (see --root)";
	if (document->part->obstacle)
		return document->part->obstacle;
	if (document->xml->lossy)
		return "its encoding cannot be written back byte for byte";
	return NULL;
}

static void load_standard(struct project *project)
{
	project->standard = add_document(project, NULL);
	project->standard->xml = standard_libraries();
	interpret(project->standard);
}

static int load_all(struct project *project, struct diag *why)
{
	const struct list *entry_points = store_entry_points(project->store);

	load_standard(project);
	project->root = project_load(project, entry_points->items[0]);
	if (project->root->error)
		return diag_fail(why, EINVAL, "%s", project->root->error);
	list_each (struct part, part, entry_points)
		project_load(project, part);
	list_each (struct part, part, store_parts(project->store))
		project_load_if_caex(project, part);
	project_load_references(project);
	return 0;
}

/* Takes `opened`, which is empty but for `edited`. */
static int open_into(struct project *opened, const char *path, const struct store_options *options,
		     struct project **project, struct diag *why)
{
	SHOW_PROGRESS("reading", path);
	int err = store_open(path, options, &opened->store, why);

	opened->log.observe = observe;
	opened->log.context = opened;
	opened->index = index_new();
	if (!err)
		err = load_all(opened, why);
	if (err)
		project_free(opened);
	*project = err ? NULL : opened;
	return err;
}

int project_open(const char *path, const struct store_options *options, struct project **project,
		 struct diag *why)
{
	return open_into(xcalloc(1, sizeof(struct project)), path, options, project, why);
}

int project_open_copy(struct project *original, struct project **project, struct diag *why)
{
	struct project *opened = xcalloc(1, sizeof(*opened));

	list_each (const struct document, document, &original->loaded) {
		if (!document->revision || !document->part || document->part->is_absent)
			continue;

		struct buffer *bytes = xcalloc(1, sizeof(*bytes));

		project_read_part(original, document->part, bytes, why);
		map_put(&opened->edited, document->part->path, bytes);
	}
	return open_into(opened, store_path(original->store),
			 &(struct store_options){ .same_as = original->store }, project, why);
}

void project_free(struct project *project)
{
	if (!project)
		return;
	list_each (struct document, document, &project->loaded) {
		xml_doc_free(document->xml);
		free(document->error);
	}
	list_free_items(&project->loaded);
	list_release(&project->documents);
	map_each (slot, &project->edited) {
		buffer_release(slot->value);
		free(slot->value);
	}
	map_release(&project->edited);
	map_release(&project->excused);
	map_release(&project->referenced);
	xml_log_release(&project->log);
	index_free(project->index);
	children_release(project);
	if (project->store)
		store_free(project->store);
	free(project);
}

struct snapshot project_snapshot(struct project *project)
{
	struct snapshot snapshot = { xcalloc(project->loaded.count, sizeof(*snapshot.contents)),
				     0 };

	list_each (struct document, document, &project->loaded) {
		if (!document->touched || document_read_only_reason(document))
			continue;
		document->touched = false;
		snapshot.contents[snapshot.count].part = document->part;
		xml_write(document->xml, &snapshot.contents[snapshot.count++].content);
	}
	return snapshot;
}

void snapshot_finish(struct snapshot *snapshot, bool is_saved)
{
	for (size_t i = 0; i < snapshot->count; i++) {
		((struct document *)snapshot->contents[i].part->user)->touched |= !is_saved;
		rope_release(&snapshot->contents[i].content);
	}
	free(snapshot->contents);
	*snapshot = (struct snapshot){ 0 };
}

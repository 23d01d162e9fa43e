/*
 * Content types and relationships follow the parts. A new part gets lines that are about it alone,
 * never a Default, so that removing it gives the files their bytes back.
 */
#include <inttypes.h>
#include <strings.h>

#include "amlfs/base/filepath.h"
#include "amlfs/store/uri.h"
#include "amlfs/xml/change.h"
#include "amlfs/xml/write.h"
#include "rearrange.h"
#include "relationships.h"

/* One file of bookkeeping, being changed. */
struct ledger {
	struct rearrangement *plan;
	const struct part *part;
	struct xml_doc *doc;
	struct xml_log log;
	struct map keys; /* content types by extension; or the relationships' Ids */
};

static void ledger_release(struct ledger *ledger)
{
	xml_doc_free(ledger->doc);
	xml_log_release(&ledger->log);
	map_release(&ledger->keys);
}

static int ledger_read(struct ledger *ledger, struct diag *why)
{
	return bookkeeping_parse(ledger->plan->archive, ledger->part, &ledger->doc, why);
}

static int ledger_write(struct ledger *ledger, const char *path, struct diag *why)
{
	struct fate fate = { .entry = part_entry(ledger->part), .path = path };
	SCOPED(rope) text = { 0 };

	if (!ledger->log.count) {
		if (!text_equal(path, ledger->part->path))
			rearrangement_add(ledger->plan, fate);
		return 0;
	}
	xml_write(ledger->doc, &text);
	return rearrangement_add_content(ledger->plan, fate, &text, why);
}

static struct xml_node *add_line(struct ledger *ledger, const char *element)
{
	struct xml_node *line = xml_new_element(ledger->doc->root, element);

	xml_place(&ledger->log, line, ledger->doc->root, NULL);
	return line;
}

static void set_part_name(struct ledger *ledger, struct xml_node *line, const char *attr,
			  const char *path)
{
	SCOPED(buffer) name = { 0 };

	buffer_putc(&name, '/');
	uri_add_relative(&name, "", path);
	xml_set_attr(&ledger->log, line, attr, name.data);
}

/* Its fate if it is moved or removed, else NULL. `part` may be NULL. */
static const struct fate *departure_of(const struct rearrangement *plan, const struct part *part)
{
	const struct fate *fate = part ? map_get_number(&plan->by_entry, part_entry(part)) : NULL;

	return fate && !text_equal(fate->path, part->path) ? fate : NULL;
}

static const struct part *part_at(const struct rearrangement *plan, const char *path)
{
	const struct part *exact = map_get(&plan->index.by_path, path);
	SCOPED_STRING folded = filepath_folded(path);

	return exact ? exact : map_get(&plan->index.by_folded_path, folded);
}

static const char *default_type(const struct ledger *types, const char *path)
{
	SCOPED_STRING extension = filepath_folded(part_extension(path));

	return *extension ? map_get(&types->keys, extension) : NULL;
}

/* Those of the standard say what a part is, and not merely how it is named. */
static bool is_model(const char *type)
{
	return text_starts_with(type, "model/vnd.");
}

/* Unless `is_binding`, the container's own idea of the extension will do. */
static void declare(struct ledger *types, const char *path, const char *type, bool is_binding)
{
	const char *given = default_type(types, path);

	if (given && (strcasecmp(given, type) == 0 || (!is_binding && !is_model(given))))
		return;

	struct xml_node *line = add_line(types, "Override");

	set_part_name(types, line, "PartName", path);
	xml_set_attr(&types->log, line, "ContentType", type);
}

static bool is_new_name(const struct rearrangement *plan, const char *path)
{
	list_each (const struct fate, fate, &plan->fates)
		if (fate->path && strcasecmp(fate->path, path) == 0)
			return true;
	return false;
}

/* `declared` learns the parts whose line has moved with them. */
static void follow_override(struct ledger *types, struct xml_node *line, struct map *declared)
{
	const char *name = text_or(xml_attr(line, "PartName"), "");
	SCOPED_STRING path = filepath_decoded(name + (*name == '/'));
	const struct part *part = part_at(types->plan, path);
	const struct fate *fate = departure_of(types->plan, part);

	/* A line that was about nothing must not come to be about a newcomer. */
	if (!fate && (part || !is_new_name(types->plan, path)))
		return;
	if (fate && fate->path &&
	    (is_model(text_or(xml_attr(line, "ContentType"), "")) ||
	     strcasecmp(part_extension(path), part_extension(fate->path)) == 0)) {
		set_part_name(types, line, "PartName", fate->path);
		map_add_pointer(declared, part);
	} else {
		xml_place(&types->log, line, NULL, NULL);
	}
}

static void declare_moved(struct ledger *types, const struct part *part, const char *path)
{
	const char *before = default_type(types, part->path);
	bool is_kept = before && (is_model(before) || strcasecmp(part_extension(part->path),
								 part_extension(path)) == 0);

	declare(types, path, is_kept ? before : part_content_type(PART_OTHER, path), is_kept);
}

static int follow_content_types(struct rearrangement *plan, struct diag *why)
{
	SCOPED(ledger) types = { .plan = plan, .part = part_at(plan, CONTENT_TYPES_PATH) };
	SCOPED(list) overrides = { 0 };
	SCOPED(map) declared = { 0 };

	if (!types.part || ledger_read(&types, why))
		return types.part ? -why->code : 0;
	xml_each_named (line, types.doc->root, "Default") {
		SCOPED_STRING extension = filepath_folded(text_or(xml_attr(line, "Extension"), ""));

		if (xml_attr(line, "ContentType"))
			map_put(&types.keys, arena_string(&plan->arena, extension),
				xml_attr(line, "ContentType"));
	}
	xml_each_named (line, types.doc->root, "Override")
		list_add(&overrides, line);
	list_each (struct xml_node, line, &overrides)
		follow_override(&types, line, &declared);
	list_each (const struct part, part, &plan->index.parts) {
		const struct fate *fate = departure_of(plan, part);

		if (fate && fate->path && !map_get_pointer(&declared, part))
			declare_moved(&types, part, fate->path);
	}
	list_each (const struct fate, fate, &plan->fates)
		if (fate->entry == NO_ENTRY)
			declare(&types, fate->path, part_content_type(fate->kind, fate->path),
				fate->kind != PART_OTHER);
	return ledger_write(&types, types.part->path, why);
}

static void relate(struct ledger *rels, const struct fate *fate)
{
	struct arena *arena = &rels->plan->arena;
	struct xml_node *line = add_line(rels, "Relationship");
	uint64_t number = hash_string(fate->path);
	const char *id;

	do
		id = arena_printf(arena, "R%016" PRIx64, number++);
	while (map_get(&rels->keys, id));
	map_put(&rels->keys, id, line);
	xml_set_attr(&rels->log, line, "Type",
		     arena_printf(arena, AML_RELATIONSHIP "%s", part_relationship(fate->kind)));
	set_part_name(rels, line, "Target", fate->path);
	xml_set_attr(&rels->log, line, "Id", id);
}

/* `fate` is NULL if the target stays, and so keeps the name of its entry. */
static void retarget(struct ledger *rels, struct xml_node *line, const struct part *target,
		     const struct fate *fate)
{
	const char *entry = archive_entry(rels->plan->archive, part_entry(target)).name;
	SCOPED(buffer) text = { 0 };

	buffer_putc(&text, '/');
	uri_add_relative_like(&text, "", fate ? fate->path : target->path, fate ? NULL : entry);
	buffer_puts(&text, text_or(strchr(xml_attr(line, "Target"), '#'), ""));
	xml_set_attr(&rels->log, line, "Target", text.data);
}

/* If the source has moved, so has the place that a relative target starts from. */
static void follow_targets(struct ledger *rels, bool has_moved)
{
	SCOPED(list) lines = { 0 };

	xml_each_named (line, rels->doc->root, "Relationship")
		list_add(&lines, line);
	list_each (struct xml_node, line, &lines) {
		const struct part *target =
			relationship_target(&rels->plan->index, rels->part, line);
		const struct fate *fate = departure_of(rels->plan, target);

		map_put(&rels->keys, text_or(xml_attr(line, "Id"), ""), line);
		if (fate && !fate->path)
			xml_place(&rels->log, line, NULL, NULL);
		else if (fate || (target && has_moved && *xml_attr(line, "Target") != '/'))
			retarget(rels, line, target, fate);
	}
}

/* "a/_rels/b.rels" is about "a/b". */
static const struct part *source_of(const struct rearrangement *plan, const char *path)
{
	const char *name = text_after_last(path, '/');
	SCOPED_STRING source = xasprintf("%.*s%.*s", (int)(name - strlen("_rels/") - path), path,
					 (int)(strlen(name) - strlen(".rels")), name);

	return part_at(plan, source);
}

static const char *rels_path_for(struct arena *arena, const char *source)
{
	return arena_printf(arena, "%.*s_rels/%s.rels", (int)filepath_folder_length(source), source,
			    text_after_last(source, '/'));
}

static int follow_relationships(struct rearrangement *plan, const struct part *part,
				struct diag *why)
{
	SCOPED(ledger) rels = { .plan = plan, .part = part };
	const struct fate *source = departure_of(plan, source_of(plan, part->path));

	if (source && !source->path)
		return ledger_write(&rels, NULL, why);
	/* One that cannot be read has named no part so far either. */
	if (ledger_read(&rels, why) == 0)
		follow_targets(&rels, source != NULL);
	if (rels.doc && describes_package(part))
		list_each (const struct fate, fate, &plan->fates)
			if (fate->entry == NO_ENTRY)
				relate(&rels, fate);
	return ledger_write(&rels, source ? rels_path_for(&plan->arena, source->path) : part->path,
			    why);
}

int bookkeeping_follow(struct rearrangement *plan, struct diag *why)
{
	list_each (const struct part, part, &plan->index.relationships)
		if (follow_relationships(plan, part, why))
			return -why->code;
	return follow_content_types(plan, why);
}

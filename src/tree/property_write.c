/* From changed properties to changes of an object's XML: those that have one value. */
#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/keys.h"

static int blame_rule(struct diag *why, const char *rule, bool awaits)
{
	why->rule = rule;
	why->awaits = awaits;
	return -why->code;
}

/* A reference that needs an ID would give it a fresh one. */
static void drop_unused_id(struct xml_node *node)
{
	struct xml_log *log = edit_log(node);
	size_t mark = log->count;
	struct diag why;

	if (follow_replace_id(node, NULL, &why) || caex_id(node))
		xml_log_rollback(log, mark);
}

/* An object made in this mount may take a free ID; one that was loaded keeps its own. */
static int write_id(const struct subject *subject, const char *id, struct diag *why)
{
	struct xml_node *node = subject->node;
	bool is_new = !xml_is_parsed(node) || subject->is_replaced;
	char fresh[GUID_TEXT_SIZE];

	if (!id && subject->is_replaced)
		drop_unused_id(node);
	if (!id || id_equal(id, caex_id(node)))
		return 0;
	if (!is_new && caex_id(node)) {
		diag_fail(why, EINVAL, "the ID of an existing object cannot change; it is '%s'",
			  caex_id(node));
		return blame_rule(why, "id-stable", false);
	}
	if (!index_find_id(document_of(node), id, 0))
		return subject->is_replaced ? follow_replace_id(node, id, why)
					    : follow_set_id(node, id, why);
	if (!is_new) {
		diag_fail(why, EEXIST, "another object has the ID '%s'", id);
		return blame_rule(why, "id-unique", false);
	}
	guid_generate(fresh);
	return caex_id(node) ? 0 : follow_set_id(node, fresh, why);
}

static bool leads_through_symlink(const struct subject *subject, const char *path)
{
	for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
		SCOPED_STRING start = xstrndup(path, (size_t)(slash - path));
		bool missing;
		const struct entry *entry =
			tree_follow(subject->tree, subject->base, start, &missing);

		if (entry && entry->form == FORM_SYMLINK)
			return true;
	}
	return false;
}

int reference_write_path(const struct subject *subject, struct xml_node *node, unsigned slot,
			 const char *path, struct diag *why)
{
	bool is_mirror = reference_count(node->kind) == 1, missing;
	unsigned kind = is_mirror ? node->kind : CAEX_INTERFACE;
	const char *rule = is_mirror		     ? "mirror-resolves"
			   : node->kind == CAEX_LINK ? "link-resolves"
						     : "mapping-resolves";

	if (!path || *path == '?') {
		edit_set_attr(node, reference_attr(node->kind, slot), path ? path + 1 : NULL);
		return 0;
	}
	/* No path that we show does, so git has yet to put a directory in the symlink's place. */
	if (subject->is_replaced && leads_through_symlink(subject, path)) {
		diag_fail(why, EINVAL, "the path leads through a symlink: '%s'", path);
		return blame_rule(why, rule, true);
	}

	const struct entry *entry = tree_follow(subject->tree, subject->base, path, &missing);

	if (!entry) {
		diag_fail(why, EINVAL, "no such %s: '%s'", caex_rules[kind].noun, path);
		return blame_rule(why, rule, missing);
	}
	if (!entry->node || entry->node->kind != kind || entry->type == ENTRY_TARGET) {
		diag_fail(why, EINVAL, "not an %s: '%s'", caex_rules[kind].noun, path);
		/* It may be a symlink that is itself still waiting. */
		return blame_rule(why, rule,
				  entry->type == ENTRY_PROVIDED && entry->form == FORM_SYMLINK);
	}
	if (is_mirror && kind != CAEX_ELEMENT && document_of(node)->version == CAEX_2) {
		diag_fail(why, EPERM, "CAEX 2.15 can mirror only elements");
		return blame_rule(why, "schema-valid", false);
	}
	if (follow_point(node, slot, entry->node, why)) {
		why->code = EINVAL;
		return blame_rule(why, rule, false);
	}
	return 0;
}

/* One XML attribute holds the class, or the master. */
static int write_class(const struct subject *subject, const struct properties *after,
		       struct diag *why)
{
	struct xml_node *node = subject->node;
	enum key key = caex_is_class(node->kind)      ? KEY_BASE
		       : node->kind == CAEX_ATTRIBUTE ? KEY_ATTRIBUTE_TYPE
						      : KEY_CLASS;
	const char *class = properties_find(after, key),
		   *mirror = properties_find(after, KEY_MIRROR);
	const struct face *face = node->view;

	if (!text_is_empty(class) && (!text_is_empty(mirror) || face_is_symlink(node)))
		return diag_fail(why, EINVAL, "a mirror has no '%s' of its own", key_name(key));
	if (text_is_empty(mirror)) {
		follow_set_class_path(node, text_is_empty(class) ? NULL : class,
				      subject->is_replaced);
		return 0;
	}
	/* A directory must not turn into a symlink under a tool that is filling it. */
	if (node->kind == CAEX_ELEMENT && face && face->directory && face->directory->shown)
		face_hold(subject->tree, node, HOLD_DIRECTORY, true);
	return reference_write_path(subject, node, SLOT_CLASS, mirror, why);
}

static int write_scalar(const struct subject *subject, enum key key, const char *value,
			struct diag *why)
{
	struct xml_node *node = subject->node;

	if (text_is_empty(value) && key != KEY_DEFAULT && key != KEY_FILE_NAME)
		value = NULL;
	if (key == KEY_NAME)
		return value ? follow_rename(node, value, why) : 0;
	if (key == KEY_ID)
		return write_id(subject, value, why);
	if (key == KEY_A || key == KEY_B)
		return reference_write_path(subject, node, key - KEY_A, value, why);
	if (key == KEY_CAEX && !text_equal(value, caex_version_name(document_of(node)->version)))
		return value ? diag_fail(why, EPERM,
					 "the CAEX version cannot be changed by an edit")
			     : 0;
	if (keys[key].storage == IN_ATTR) {
		edit_set_attr(node, keys[key].attr, value);
		return 0;
	}

	const struct xml_node *holder = caex_child(node, keys[key].child);

	if (holder && holder->first)
		return diag_fail(why, EINVAL, "'%s' holds XML here; change its 'xml' line",
				 key_name(key));
	edit_set_child_text(node, keys[key].child, value);
	return 0;
}

static bool is_in_group(enum key key, enum key group)
{
	return key == group || (group == KEY_CONSTRAINT && key_is_of_constraint(key)) ||
	       (group == KEY_CLASS &&
		(key == KEY_BASE || key == KEY_MIRROR || key == KEY_ATTRIBUTE_TYPE));
}

static const struct property *next_in_group(const struct properties *properties, enum key group,
					    size_t *at)
{
	while (*at < properties->count)
		if (is_in_group(properties->items[(*at)++].key, group))
			return &properties->items[*at - 1];
	return NULL;
}

static bool differs(const struct properties *before, const struct properties *after, enum key group)
{
	for (size_t i = 0, j = 0;;) {
		const struct property *old = next_in_group(before, group, &i);
		const struct property *new = next_in_group(after, group, &j);

		if (!old || !new)
			return old != new;
		if (old->key != new->key || !text_equal(old->value, new->value))
			return true;
	}
}

/* Its line may be left out, and a copy may bring one along; neither is an edit. */
static int keep_stray_text(const struct subject *subject, const char *text, struct diag *why)
{
	SCOPED(buffer) own = { 0 };

	xml_add_own_text(&own, subject->node);
	if (!text || !xml_is_parsed(subject->node) || subject->is_replaced ||
	    text_equal(text, buffer_string(&own)))
		return 0;
	diag_fail(why, EROFS, "'stray-text' cannot be written, since CAEX allows no text here");
	return blame_rule(why, "read-only", false);
}

static int write_group(const struct subject *subject, enum key group,
		       const struct properties *after, struct diag *why)
{
	if (group == KEY_CLASS)
		return write_class(subject, after, why);
	if (group == KEY_TARGET)
		return targets_write(subject, after, why);
	if (group == KEY_STRAY_TEXT)
		return keep_stray_text(subject, properties_find(after, group), why);
	if (group == KEY_CONSTRAINT) {
		constraints_write(subject, after);
		return 0;
	}
	if (keys[group].is_list)
		return list_write(subject, group, after, why);
	return write_scalar(subject, group, properties_find(after, group), why);
}

static bool leads_group(enum key key)
{
	return key == KEY_CLASS || key == KEY_CONSTRAINT ||
	       !(is_in_group(key, KEY_CLASS) || is_in_group(key, KEY_CONSTRAINT) ||
		 key == KEY_PEER);
}

int properties_write(const struct subject *subject, const struct properties *before,
		     const struct properties *after, struct diag *why)
{
	unsigned kind = subject->node->kind;

	for (size_t i = 0; i < after->count; i++) {
		const char *name = key_name(after->items[i].key);

		if (!key_applies(after->items[i].key, kind)) {
			diag_fail(why, EINVAL, "unknown key '%s' for this %s; did you mean '%s'?",
				  name, caex_rules[kind].noun,
				  key_name(after->items[i].key == KEY_CLASS && caex_is_class(kind)
						   ? KEY_BASE
						   : key_nearest(name, kind)));
			return blame_rule(why, "record-syntax", false);
		}
	}
	for (enum key key = 0; key < KEY_COUNT; key++)
		if (leads_group(key) && differs(before, after, key) &&
		    write_group(subject, key, after, why))
			return -why->code;
	return 0;
}

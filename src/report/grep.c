#include "grep.h"

#include "amlfs/caex/reference.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/keys.h"
#include "amlfs/tree/record.h"

enum {
	SAMPLE_SIZE = 4000
};

/* What records and paths hold of their own, besides the names of keys and fields. */
static const char own_words[] = "x20 3D 23 interface link class role roles interfaces system units "
				"attribute types to d";

/* Whether a line can have this word only from the document. */
static bool is_telling(const char *word)
{
	for (enum key key = 0; key < KEY_COUNT; key++) {
		if (strstr(keys[key].name, word))
			return false;
		for (const struct field *field = keys[key].fields; field && field->name; field++)
			if (strstr(field->name, word))
				return false;
	}
	return !strstr(own_words, word);
}

/* The rarer a word is at the start of the document `root`, the fewer objects are rendered. */
static size_t rate_word(const char *word, const void *root)
{
	const struct xml_node *node = root;
	size_t misses = SAMPLE_SIZE;

	if (!is_telling(word))
		return 0;
	for (size_t seen = 0; node && seen < SAMPLE_SIZE; node = xml_walk(node, root), seen++) {
		bool is_hit = strstr(node->text, word);

		xml_each_attr (name, node->attrs)
			is_hit = is_hit || strstr(xml_attr_value(name), word);
		misses -= is_hit;
	}
	return misses + strlen(word);
}

/* The lowest number that has `word` among its digits, or SIZE_MAX. */
static size_t least_number_with(const char *word)
{
	SCOPED_STRING digits = xasprintf("%s%s", *word == '0' ? "1" : "", word);
	char *end;
	size_t number = strtoul(digits, &end, 10);

	return *end ? SIZE_MAX : number;
}

/* An escape ends in a letter or digit, which may begin a word. */
static bool text_may_match(const struct grep *grep, const char *text)
{
	return *text && (*text == ' ' || strpbrk(text, "\n\r\t") ||
			 pattern_has_word_in(&grep->pattern, text));
}

static bool has_face(const struct xml_node *node)
{
	return caex_is_object(node->kind) || node->kind == CAEX_ROLE;
}

static bool tag_may_match(const struct grep *grep, const struct xml_node *node)
{
	if (node->flags & XML_MIXED || node->kind == CAEX_MAPPING ||
	    text_may_match(grep, node->text))
		return true;
	xml_each_attr (name, node->attrs)
		if (text_may_match(grep, xml_attr_value(name)))
			return true;
	return false;
}

static bool detail_may_match(const struct grep *grep, const struct xml_node *child)
{
	if (is_text_holder(child) ? has_extra_attrs(child) : key_for_child(child) == KEY_XML)
		return true;
	xml_each_below (node, child)
		if (tag_may_match(grep, node))
			return true;
	return false;
}

static bool may_match(const struct grep *grep, const struct xml_node *node)
{
	if (!grep->pattern.words.count || node->kind == CAEX_FILE || tag_may_match(grep, node) ||
	    has_extra_attrs(node) || map_get_pointer(&grep->by_names, node))
		return true;
	xml_each_child (child, node)
		if (!caex_is_object(child->kind) && detail_may_match(grep, child))
			return true;
	return false;
}

/* `siblings` bounds the number that it may get as a namesake. */
static bool name_may_match(struct grep *grep, const struct xml_node *node, size_t siblings)
{
	const struct face *face = node->view;
	const char *name = face && face->stem ? face->stem : face_name(grep->tree, node);

	/* A record escapes these. */
	if (*name == '#' || *name == ' ' || strchr(name, '='))
		return true;
	if (face && face->stem)
		return pattern_has_word_in(&grep->pattern, name);
	if (siblings >= grep->least_rank || face_is_cut(node))
		return true;
	buffer_resize(&grep->text, 0);
	name_add_stem(&grep->text, name, 1, 0);
	return pattern_has_word_in(&grep->pattern, buffer_string(&grep->text));
}

/* Note the objects whose records hold a path to `target`. */
static void note_referrers(struct grep *grep, const struct xml_node *target)
{
	SCOPED(references) references = { 0 };

	references_to(target, &references);
	for (size_t i = 0; i < references.count; i++) {
		const struct reference *reference = &references.items[i];
		const struct xml_node *peer =
			reference->node->kind == CAEX_LINK
				? reference_target(reference->node, !reference->slot)
				: NULL;

		map_add_pointer(&grep->by_names, reference->node);
		if (peer)
			map_add_pointer(&grep->by_names, peer);
	}
}

/* An end that leads nowhere shows, as text, in the record of the other. */
static void note_ends(struct grep *grep, const struct xml_node *link)
{
	for (unsigned slot = SLOT_A; slot <= SLOT_B; slot++) {
		const struct xml_node *end = text_may_match(grep, reference_text(link, !slot))
						     ? reference_target(link, slot)
						     : NULL;

		if (end)
			map_add_pointer(&grep->by_names, end);
	}
}

static void note_names(struct grep *grep, const struct xml_node *parent, bool is_in_path)
{
	size_t siblings = 0;

	if (grep->least_rank < SIZE_MAX)
		xml_each_child (child, parent)
			siblings++;
	xml_each_child (child, parent) {
		if (!has_face(child))
			continue;

		bool is_named = name_may_match(grep, child, siblings);

		if (is_named)
			map_add_pointer(&grep->by_names, child);
		if (is_named || is_in_path)
			note_referrers(grep, child);
		if (child->kind == CAEX_LINK)
			note_ends(grep, child);
		note_names(grep, child, is_named || is_in_path);
	}
}

int grep_prepare(struct grep *grep, struct tree *tree, const char *regex, struct diag *why)
{
	const struct word_judge judge = { rate_word, tree->project->root->xml->root };

	*grep = (struct grep){ .tree = tree, .least_rank = SIZE_MAX };
	if (pattern_compile(&grep->pattern, regex, &judge, why))
		return -why->code;
	if (!grep->pattern.words.count)
		return 0;
	list_each (const char, word, &grep->pattern.words)
		if (least_number_with(word) < grep->least_rank)
			grep->least_rank = least_number_with(word);
	project_each_document (document, tree->project) {
		const struct entry *entry = tree_entry_of(tree, document->xml->root);
		SCOPED(buffer) path = { 0 };

		if (entry)
			entry_add_path(&path, entry);
		note_names(grep, document->xml->root,
			   pattern_has_word_in(&grep->pattern, buffer_string(&path)));
	}
	return 0;
}

void grep_release(struct grep *grep)
{
	pattern_release(&grep->pattern);
	map_release(&grep->by_names);
	buffer_release(&grep->text);
}

static void add_lines(struct tree *tree, struct entry *entry, struct buffer *out)
{
	struct subject subject = subject_of(tree, entry);
	SCOPED(properties) properties = { 0 };
	const char *member = entry->type == ENTRY_MIRROR ? entry->name : NULL;
	struct diag why;

	if (entry->node->kind == CAEX_ATTRIBUTE)
		member = face_of(tree, entry->node)->stem;
	if (entry->type == ENTRY_VALUE)
		tree_read(tree, entry, out, &why);
	properties_read(&properties, &subject);
	for (size_t i = 0; i < properties.count; i++)
		record_add_line(out, member, key_name(properties.items[i].key),
				properties.items[i].value);
}

bool grep_matches(struct grep *grep, const struct xml_node *node)
{
	struct entry *entry = may_match(grep, node) ? tree_entry_of(grep->tree, node) : NULL;

	if (!entry || entry->node != node)
		return false;
	buffer_resize(&grep->text, 0);
	add_lines(grep->tree, entry, &grep->text);
	return pattern_matches(&grep->pattern, &grep->text);
}

#include "amlfs/xml/change.h"

#include "source.h"

/* A shorter text is not worth a block of its own. */
enum {
	LONG_TEXT = 1024
};

static struct arena *arena_of(const struct xml_node *node)
{
	return &node->name->source->doc->arena;
}

static struct xml_node *new_node(struct xml_name *name)
{
	struct xml_node *node = arena_alloc(&name->source->doc->arena, sizeof(*node));

	node->name = name;
	node->attrs = node->text = "";
	return node;
}

struct xml_node *xml_new_element(const struct xml_node *like, const char *local)
{
	return new_node(doc_name(xml_owner(like), like->name->prefix, local, like->name->uri));
}

static size_t attrs_size(const char *attrs)
{
	const char *end = attrs;

	while (*end)
		end = xml_attr_value(xml_attr_value(end));
	return (size_t)(end - attrs);
}

struct xml_node *xml_clone(struct xml_doc *doc, const struct xml_node *node)
{
	struct xml_node *copy = node->flags & XML_MIXED ? fragment_copy(doc, node) : NULL;

	if (copy)
		return copy;
	copy = new_node(doc_name_for_copy(doc, node));
	copy->attrs = arena_copy(&doc->arena, node->attrs, attrs_size(node->attrs));
	copy->text = arena_string(&doc->arena, node->text);
	xml_each_child (child, node)
		node_link(xml_clone(doc, child), copy, NULL);
	return copy;
}

/* Keep what the source says of the node, and mark the way to it for the writer. */
static void prepare(struct xml_node *node)
{
	if (xml_is_parsed(node) && !node->origin) {
		struct list *origins = &node->name->source->origins;
		size_t count = 0;

		xml_each_child (child, node)
			count++;

		struct xml_origin *origin =
			arena_alloc(arena_of(node), sizeof(*origin) + count * sizeof(void *));

		origin->attrs = node->attrs;
		origin->text = node->text;
		xml_each_child (child, node)
			origin->children[origin->count++] = child;
		list_add(origins, origin);
		node->origin = (uint32_t)origins->count;
	}
	for (; node; node = node->parent)
		node->flags |= XML_DIRTY;
}

static void unlink_node(struct xml_node *node)
{
	struct xml_node *parent = node->parent;

	if (parent->first == node)
		parent->first = node->next;
	else
		node->prev->next = node->next;
	if (node->next || parent->first)
		(node->next ? node->next : parent->first)->prev = node->prev;
	node->parent = node->next = node->prev = NULL;
}

static void swap_place(struct xml_change *change)
{
	struct xml_node *node = change->node;
	struct xml_node *parent = change->parent, *before = change->before;

	change->parent = node->parent;
	change->before = node->next;
	if (node->parent) {
		prepare(node->parent);
		landmarks_note_departure(node);
		unlink_node(node);
	}
	if (parent) {
		prepare(parent);
		node_link(node, parent, before);
		landmarks_note_arrival(node);
	}
}

static void swap(const struct xml_log *log, struct xml_change *change)
{
	struct xml_node *node = change->node;

	if (change->type == XML_CHANGE_PLACE) {
		swap_place(change);
	} else {
		const char **field = change->type == XML_CHANGE_ATTRS ? &node->attrs : &node->text;
		const char *displaced = *field;

		prepare(node);
		*field = change->value;
		change->value = displaced;
	}
	if (log->observe)
		log->observe(log->context, change);
}

static void apply(struct xml_log *log, struct xml_change change)
{
	log->changes = xgrow(log->changes, log->count, &log->capacity, sizeof(change));
	log->changes[log->count] = change;
	swap(log, &log->changes[log->count++]);
}

static void add_pair(struct buffer *attrs, const char *name, const char *value)
{
	if (!value)
		return;
	buffer_add(attrs, name, strlen(name) + 1);
	buffer_add(attrs, value, strlen(value) + 1);
}

void xml_set_attr(struct xml_log *log, struct xml_node *node, const char *name, const char *value)
{
	const char *old = xml_attr(node, name);
	SCOPED(buffer) attrs = { 0 };

	if (text_equal(old, value))
		return;
	xml_each_attr (key, node->attrs)
		add_pair(&attrs, key, text_equal(key, name) ? value : xml_attr_value(key));
	if (!old)
		add_pair(&attrs, name, value);
	apply(log,
	      (struct xml_change){ .type = XML_CHANGE_ATTRS,
				   .node = node,
				   .value = arena_copy(arena_of(node), attrs.data, attrs.size) });
}

/* 0 for a text that is not the log's own. */
static size_t owned_size(const struct xml_log *log, const char *text)
{
	return map_get_pointer(&log->texts.all, text) ? strlen(text) : 0;
}

/* Models of other formats than CAEX borrow texts, and outlive the changes to them. */
static const char *copy_text(struct xml_log *log, const struct xml_node *node, const char *text)
{
	size_t size = strlen(text);

	if (!log->texts.is_used || !node->kind || size < LONG_TEXT)
		return arena_copy(arena_of(node), text, size);

	char *copy = xstrdup(text);

	map_put_pointer(&log->texts.all, copy, copy);
	return copy;
}

static void give_up_text(struct xml_log *log, struct xml_change *change)
{
	if (!owned_size(log, change->value))
		return;
	list_add(&log->texts.unused, change->value);
	change->value = NULL;
}

void xml_set_text(struct xml_log *log, struct xml_node *node, const char *text)
{
	if (text_equal(node->text, text))
		return;
	log->texts.displaced += owned_size(log, node->text);
	apply(log, (struct xml_change){ .type = XML_CHANGE_TEXT,
					.node = node,
					.value = copy_text(log, node, text) });
}

void xml_place(struct xml_log *log, struct xml_node *node, struct xml_node *parent,
	       struct xml_node *before)
{
	if (before == node || (node->parent == parent && node->next == before))
		return;
	apply(log, (struct xml_change){ XML_CHANGE_PLACE, node, NULL, parent, before });
}

void xml_rename(struct xml_node *node, const char *prefix, const char *local, const char *uri)
{
	struct xml_source *source = node->name->source;

	prepare(node);
	/* A node finds its source through its name. */
	node->name = source == source->doc->sources.items[0]
			     ? doc_name(source->doc, prefix, local, uri)
			     : source_name(source, prefix, local, uri);
}

void xml_log_suspend(struct xml_log *log, size_t mark)
{
	for (size_t i = log->count; i-- > mark;)
		swap(log, &log->changes[i]);
}

void xml_log_resume(struct xml_log *log, size_t mark)
{
	for (size_t i = mark; i < log->count; i++)
		swap(log, &log->changes[i]);
}

void xml_log_toggle(struct xml_log *log, size_t index)
{
	swap(log, &log->changes[index]);
}

void xml_log_drop_last(struct xml_log *log)
{
	struct xml_change *change = &log->changes[--log->count];

	if (change->type != XML_CHANGE_TEXT)
		return;
	log->texts.displaced -= owned_size(log, change->node->text);
	give_up_text(log, change);
}

void xml_log_rollback(struct xml_log *log, size_t mark)
{
	while (log->count > mark) {
		xml_log_toggle(log, log->count - 1);
		xml_log_drop_last(log);
	}
}

void xml_log_seal(struct xml_log *log, size_t index)
{
	struct xml_change *change = &log->changes[index];

	if (change->type != XML_CHANGE_TEXT)
		return;
	log->texts.displaced -= owned_size(log, change->value);
	give_up_text(log, change);
}

void xml_log_sweep(struct xml_log *log)
{
	list_each (const char, text, &log->texts.unused)
		map_remove_number(&log->texts.all, (uintptr_t)text);
	list_free_items(&log->texts.unused);
}

void xml_log_release(struct xml_log *log)
{
	map_each (slot, &log->texts.all)
		free(slot->value);
	map_release(&log->texts.all);
	list_release(&log->texts.unused);
	free(log->changes);
	*log = (struct xml_log){ 0 };
}

const char *xml_original_text(const struct xml_node *node)
{
	if (!xml_is_parsed(node))
		return NULL;
	return node->origin ? source_origin(node)->text : node->text;
}

const char *xml_original_attr(const struct xml_node *node, const char *name)
{
	if (!xml_is_parsed(node))
		return NULL;
	return xml_attrs_find(node->origin ? source_origin(node)->attrs : node->attrs, name);
}

bool xml_attr_is_as_read(const struct xml_node *node, const char *name)
{
	return text_equal(xml_attr(node, name), xml_original_attr(node, name));
}

struct xml_node *xml_former_child(const struct xml_node *parent, const char *local)
{
	const struct xml_origin *origin = source_origin(parent);

	for (size_t i = 0; origin && i < origin->count; i++)
		if (!origin->children[i]->parent && xml_is(origin->children[i], local))
			return origin->children[i];
	return NULL;
}

bool xml_former_place(const struct xml_node *node, const struct xml_node *parent,
		      struct xml_node **before)
{
	const struct xml_origin *origin = source_origin(parent);
	size_t at = origin ? origin_index(origin, node) : 0;

	if (!origin || at == origin->count)
		return false;
	/* Only a neighbour of the same name is sure to keep it in order among newcomers. */
	for (size_t i = at + 1; i < origin->count && origin->children[i]->name == node->name; i++) {
		*before = origin->children[i];
		if ((*before)->parent == parent)
			return true;
	}
	for (size_t i = at; i-- > 0 && origin->children[i]->name == node->name;) {
		*before = origin->children[i]->next;
		if (origin->children[i]->parent == parent)
			return true;
	}
	/* Otherwise the gap must be as it was left. */
	const struct xml_node *left = at ? origin->children[at - 1] : NULL;

	*before = at + 1 < origin->count ? origin->children[at + 1] : NULL;
	return (left ? left->parent == parent && left->next == *before : parent->first == *before);
}

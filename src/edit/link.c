#include "amlfs/edit/link.h"

#include "amlfs/caex/apc.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/plant.h"
#include "link_name.h"

enum {
	MOST_DIGITS = 9
};

/* Names that differ only in the number at their end. */
struct series {
	unsigned long highest;
	int digits; /* to which the number is filled with zeros */
};

/* The links in one element or class. */
struct holder {
	const struct xml_node *last; /* the last one that has been read */
	struct map names;
	struct map series;   /* by stem */
	struct map examples; /* by sort_of_pair() */
};

/* How a new link is to look. */
struct style {
	const struct xml_node *example; /* may be NULL */
	const char *stem;		/* if not NULL, it goes before the example's name */
	bool is_reversed;		/* `b` is its first end */
};

static bool can_hold(const struct xml_node *node)
{
	return node && (node->kind == CAEX_ELEMENT || node->kind == CAEX_UNIT_CLASS);
}

/* The topmost element above an interface, or the class that it is in. */
static struct xml_node *top_of(const struct xml_node *interface)
{
	struct xml_node *node = plant_owner(interface);

	while (node && node->kind == CAEX_ELEMENT && can_hold(node->parent))
		node = node->parent;
	return can_hold(node) ? node : NULL;
}

struct xml_node *link_holder(const struct xml_node *a, const struct xml_node *b)
{
	struct xml_node *top = top_of(a), *node = plant_owner(a);
	const struct xml_node *other_top = top_of(b);

	if (!top || !other_top)
		return NULL;
	if (top != other_top)
		return top->kind == CAEX_ELEMENT && other_top->kind == CAEX_ELEMENT ? top : NULL;
	while (!can_hold(node) || !xml_contains(node, b))
		node = node->parent;
	return node;
}

struct xml_node *link_between(const struct xml_node *a, const struct xml_node *b)
{
	SCOPED(references) links = { 0 };

	links_of(a, &links);
	for (size_t i = 0; i < links.count; i++)
		if (reference_target(links.items[i].node, !links.items[i].slot) == b)
			return links.items[i].node;
	return NULL;
}

static const char *class_name(const struct xml_node *node)
{
	return node ? text_after_last(reference_text(node, SLOT_CLASS), '/') : "";
}

static const char *owner_role(const struct xml_node *interface)
{
	const struct xml_node *role = caex_child(interface->parent, CAEX_ROLE);

	return class_name(role ? role : caex_child(interface->parent, CAEX_SUPPORTED_ROLE));
}

/* The class alone would not tell a node's end point from a subnet's. */
static uint64_t sort_of_end(struct linker *linker, const struct xml_node *interface)
{
	const char *role = map_get_pointer(&linker->roles, interface->parent);

	if (!role) {
		role = owner_role(interface);
		map_put_pointer(&linker->roles, interface->parent, role);
	}
	return hash_mix(hash_string(class_name(interface)), hash_string(role));
}

static uint64_t sort_of_pair(struct linker *linker, const struct xml_node *a,
			     const struct xml_node *b)
{
	return hash_mix(sort_of_end(linker, a), sort_of_end(linker, b));
}

static void note_example(struct linker *linker, struct map *examples, const struct xml_node *link)
{
	const struct xml_node *a = reference_target(link, SLOT_A),
			      *b = reference_target(link, SLOT_B);

	if (a && b)
		map_put_number(examples, sort_of_pair(linker, a, b), link);
}

/* The length of a name without the number at its end. */
static size_t stem_length(const char *name)
{
	size_t whole = strlen(name), length = whole;

	while (length && whole - length < MOST_DIGITS && text_is_digit(name[length - 1]))
		length--;
	return length;
}

static struct series *series_of(struct linker *linker, struct holder *holder, const char *stem)
{
	struct series *series = map_get(&holder->series, stem);

	if (!series) {
		series = arena_alloc(&linker->arena, sizeof(*series));
		map_put(&holder->series, arena_string(&linker->arena, stem), series);
	}
	return series;
}

static void note_name(struct linker *linker, struct holder *holder, const char *name)
{
	const char *digits = name + stem_length(name);

	map_put(&holder->names, name, name);
	if (!*digits)
		return;

	SCOPED_STRING stem = xstrndup(name, (size_t)(digits - name));
	struct series *series = series_of(linker, holder, stem);
	unsigned long number = strtoul(digits, NULL, 10);

	if (number > series->highest)
		series->highest = number;
	if (*digits == '0')
		series->digits = (int)strlen(digits);
}

/* It reads on from where it stopped, and so learns of the links that the edit has added. */
static struct holder *read_holder(struct linker *linker, const struct xml_node *node)
{
	struct holder *holder = map_get_pointer(&linker->holders, node);

	if (!holder) {
		holder = arena_alloc(&linker->arena, sizeof(*holder));
		map_put_pointer(&linker->holders, node, holder);
	}

	const struct xml_node *link = holder->last && holder->last->parent == node
					      ? caex_next(holder->last)
					      : caex_child(node, CAEX_LINK);

	for (; link; link = caex_next(link)) {
		note_name(linker, holder, caex_name(link));
		note_example(linker, &holder->examples, link);
		holder->last = link;
	}
	return holder;
}

static const struct map *plant_examples(struct linker *linker, const struct project *project)
{
	SCOPED(list) links = { 0 };

	if (!linker->has_read_plant)
		plant_collect(project, CAEX_LINK, &links);
	linker->has_read_plant = true;
	list_each (const struct xml_node, link, &links)
		note_example(linker, &linker->examples, link);
	return &linker->examples;
}

static bool find_example(struct linker *linker, const struct map *examples,
			 const struct new_link *wanted, struct style *style)
{
	const struct xml_node *ahead =
		map_get_number(examples, sort_of_pair(linker, wanted->a, wanted->b));
	const struct xml_node *back =
		map_get_number(examples, sort_of_pair(linker, wanted->b, wanted->a));

	*style = (struct style){ .example = ahead ? ahead : back, .is_reversed = !ahead && back };
	return style->example;
}

/* What TIA Portal calls a link that has this as its second end, or NULL. */
static const char *hardware_stem(const struct xml_node *interface)
{
	if (apc_kind_of(interface) == APC_TAG)
		return "Link To Tag_";
	switch (apc_kind_of(interface->parent)) {
	case APC_PORT:
		return "Link To Port_";
	case APC_SUBNET:
		return "Link To Subnet_";
	case APC_IO_SYSTEM:
		return "Link To IoSystem_";
	default:
		return NULL;
	}
}

static struct style style_like(struct linker *linker, const struct new_link *wanted)
{
	const struct xml_node *a = reference_target(wanted->like, SLOT_A),
			      *b = reference_target(wanted->like, SLOT_B);
	bool is_reversed =
		a && b && sort_of_end(linker, a) != sort_of_end(linker, b)
			? sort_of_pair(linker, a, b) == sort_of_pair(linker, wanted->b, wanted->a)
			: a == wanted->b || b == wanted->a;

	return (struct style){ .example = wanted->like, .is_reversed = is_reversed };
}

static struct style choose_style(struct linker *linker, const struct holder *holder,
				 const struct new_link *wanted)
{
	struct style style;

	if (wanted->like)
		return style_like(linker, wanted);
	if (find_example(linker, &holder->examples, wanted, &style) ||
	    find_example(linker, plant_examples(linker, document_of(wanted->a)->project), wanted,
			 &style))
		return style;

	const char *ahead = hardware_stem(wanted->b), *back = hardware_stem(wanted->a);

	return (struct style){ .example = holder->last,
			       .stem = ahead ? ahead : back,
			       .is_reversed = !ahead && back };
}

static void add_next_number(struct linker *linker, struct holder *holder, struct buffer *name)
{
	struct series *series = series_of(linker, holder, buffer_string(name));
	size_t length = name->size;

	do {
		buffer_resize(name, length);
		buffer_printf(name, "%0*lu", series->digits, ++series->highest);
	} while (map_get(&holder->names, name->data));
}

/* "Pipe7" and "InternalLink" can be continued, but "Feed" says something of one link alone. */
static bool is_of_series(const char *name)
{
	return name[stem_length(name)] || text_ends_with(name, "Link") ||
	       text_ends_with(name, "link");
}

static void add_name(struct buffer *name, struct linker *linker, struct holder *holder,
		     const struct style *style, const struct xml_node *a, const struct xml_node *b)
{
	const char *example = style->example ? caex_name(style->example) : "";

	if (style->stem) {
		buffer_puts(name, style->stem);
		add_next_number(linker, holder, name);
	} else if (style->example && link_name_imitate(name, style->example, a, b)) {
		/* It is complete. */
	} else if (is_of_series(example)) {
		buffer_add(name, example, stem_length(example));
		add_next_number(linker, holder, name);
	} else {
		buffer_printf(name, "%s_%s-%s_%s", caex_name(a->parent), caex_name(a),
			      caex_name(b->parent), caex_name(b));
	}
	if (map_get(&holder->names, buffer_string(name))) {
		buffer_putc(name, '_');
		add_next_number(linker, holder, name);
	}
}

int link_add(struct linker *linker, const struct new_link *wanted, struct xml_node **made,
	     struct diag *why)
{
	struct xml_node *parent = link_holder(wanted->a, wanted->b);
	SCOPED(buffer) name = { 0 };

	if (!parent)
		return diag_fail(why, EPERM,
				 "'%s' and '%s' are neither both in the plant nor in one system "
				 "unit class",
				 caex_name(wanted->a), caex_name(wanted->b));

	struct holder *holder = read_holder(linker, parent);
	struct style style = choose_style(linker, holder, wanted);
	struct xml_node *a = style.is_reversed ? wanted->b : wanted->a;
	struct xml_node *b = style.is_reversed ? wanted->a : wanted->b;

	if (!wanted->name)
		add_name(&name, linker, holder, &style, a, b);
	else if (map_get(&holder->names, wanted->name))
		return refuse(why, EEXIST, "name-taken", "'%s' has a link '%s' already",
			      caex_name(parent), wanted->name);

	struct xml_node *link = edit_new(parent, CAEX_LINK, text_or(wanted->name, name.data));

	edit_insert(link, parent);
	if (made)
		*made = link;
	if (follow_point(link, SLOT_A, a, why) || follow_point(link, SLOT_B, b, why))
		return -why->code;
	return 0;
}

void linker_release(struct linker *linker)
{
	map_each (slot, &linker->holders) {
		struct holder *holder = slot->value;

		map_release(&holder->names);
		map_release(&holder->series);
		map_release(&holder->examples);
	}
	map_release(&linker->holders);
	map_release(&linker->examples);
	map_release(&linker->roles);
	arena_release(&linker->arena);
}

/* Merging the children of an element of a logic document: which stay, and in what order. */
#include "logic.h"

static enum version other_side(enum version side)
{
	return side == IN_OURS ? IN_THEIRS : IN_OURS;
}

static bool is_everywhere(const struct trio *trio)
{
	return trio->in[IN_BASE] && trio->in[IN_OURS] && trio->in[IN_THEIRS];
}

static bool have_same_order(const struct family *family, enum version a, enum version b)
{
	const struct list *others = &family->trios[b];
	size_t at = 0;

	list_each (const struct trio, trio, &family->trios[a]) {
		if (!is_everywhere(trio))
			continue;
		while (!is_everywhere(others->items[at]))
			at++;
		if (others->items[at++] != trio)
			return false;
	}
	return true;
}

/* The side whose order the result has. It matters, for example, for the inputs of a function. */
static enum version choose_order(struct logic_merger *merger, const struct trio *parent,
				 const struct family *family)
{
	if (have_same_order(family, IN_BASE, IN_THEIRS) ||
	    have_same_order(family, IN_OURS, IN_THEIRS))
		return IN_OURS;
	if (have_same_order(family, IN_BASE, IN_OURS))
		return IN_THEIRS;
	logic_conflict(merger, parent, NULL, "put in another order on both sides", NULL);
	return merger->winner;
}

/* The first element that `side` has added after `place`, or at the start. Or NULL. */
static struct trio *addition_after(const struct family *family, const struct trio *parent,
				   enum version side, const struct xml_node *place)
{
	const struct xml_node *node = place ? place->next : parent->in[side]->first;
	struct trio *trio = node ? map_get_pointer(&family->by_node, node) : NULL;

	return trio && !trio->in[IN_BASE] && !trio->in[other_side(side)] && !trio->is_dropped
		       ? trio
		       : NULL;
}

/* `places` has the last element of each side that the base has before `trio`. */
static void judge_removal(struct logic_merger *merger, const struct trio *parent,
			  const struct family *family, const struct trio *trio,
			  const struct xml_node *const *places)
{
	enum version winner = merger->winner, loser = merger->loser;
	struct trio *won = addition_after(family, parent, winner, places[winner]);
	struct trio *lost = addition_after(family, parent, loser, places[loser]);

	if (trio->in[loser] || !lost)
		return;
	if (trio->in[winner]) {
		/* What stays by a conflict has no room beside what was to replace it. */
		lost->is_dropped = !logic_same(trio->in[IN_BASE], trio->in[winner]) &&
				   !logic_has_identity(lost->in[loser]);
	} else if (won) {
		struct trio rivals = { .in[IN_BASE] = trio->in[IN_BASE] };

		rivals.in[winner] = won->in[winner];
		rivals.in[loser] = lost->in[loser];
		logic_conflict(merger, &rivals, NULL, "renamed or replaced on both sides", NULL);
		lost->is_dropped = true;
	}
}

static void judge_replacements(struct logic_merger *merger, const struct trio *parent,
			       const struct family *family)
{
	const struct xml_node *places[VERSION_COUNT] = { 0 };

	list_each (const struct trio, trio, &family->trios[IN_BASE]) {
		judge_removal(merger, parent, family, trio, places);
		for (enum version side = IN_OURS; side < VERSION_COUNT; side++)
			if (trio->in[side])
				places[side] = trio->in[side];
	}
}

/* Where the schemas want an element among its siblings. */
static int rank_of(const struct trio *trio)
{
	static const char *const order[] = {
		"Documentation",      "AddData",    "position",	     "connectionPointIn",
		"connectionPointOut", "returnType", "interface",     "actions",
		"transitions",	      "task",	    "InputVars",     "OutputVars",
		"resource",	      "globalVars", "InitialValue",  "" /* others */,
		"pouInstance",	      "addData",    "documentation",
	};
	const struct xml_node *node = trio->in[trio->in[IN_OURS] ? IN_OURS : IN_THEIRS];
	int rank = 0;

	for (int i = 0; i < (int)COUNT_OF(order); i++) {
		if (xml_is(node, order[i]))
			return i;
		if (!*order[i])
			rank = i;
	}
	return rank;
}

static int by_rank(const void *a, const void *b)
{
	return rank_of(a) - rank_of(b);
}

/* Add the elements from `node` on that only `side` has. */
static void add_run(const struct family *family, enum version side, const struct xml_node *node,
		    struct list *run)
{
	for (; node; node = node->next) {
		const struct trio *trio = map_get_pointer(&family->by_node, node);

		if (trio->in[other_side(side)])
			return;
		list_add(run, trio);
	}
}

static bool adds_text(const struct list *run, enum version side)
{
	list_each (const struct trio, trio, run)
		if (trio->in[side] && !trio->in[IN_BASE] && !trio->is_dropped &&
		    text_ends_with(trio->in[side]->name->uri, "/xhtml"))
			return true;
	return false;
}

/* The text between a child and what precedes it; with NULL, that after the last child. */
static void read_gap(const struct logic_merger *merger, const struct trio *parent,
		     const struct trio *child, enum version version, struct buffer *out)
{
	const struct edition *edition = &merger->editions[version];
	const struct xml_node *owner = parent->in[version];
	const struct xml_node *node = child ? child->in[version] : NULL;

	if (!owner || (child && !node))
		return;

	const struct xml_node *before = node ? xml_previous(node) : xml_last(owner);

	logic_copy(merger, version, before ? before->end : edition_content_start(edition, owner),
		   node ? node->start : edition_content_end(edition, owner), out);
}

/* Their comments replace those of the base, and stand after ours if we have changed these too. */
static void write_gap(struct logic_merger *merger, const struct trio *parent,
		      const struct trio *child)
{
	struct buffer gaps[VERSION_COUNT] = { 0 };
	char *comments[VERSION_COUNT];

	for (enum version version = 0; version < VERSION_COUNT; version++) {
		read_gap(merger, parent, child, version, &gaps[version]);
		comments[version] = text_trimmed(buffer_string(&gaps[version]));
	}

	bool lacks_ours = child ? !child->in[IN_OURS] : !parent->in[IN_OURS]->first;
	bool has_theirs = (!child || child->in[IN_THEIRS]) &&
			  !text_equal(comments[IN_THEIRS], comments[IN_BASE]) &&
			  !text_equal(comments[IN_THEIRS], comments[IN_OURS]);

	has_theirs |= lacks_ours && !*comments[IN_OURS] && (child || parent->in[IN_THEIRS]->first);
	if (!has_theirs || !text_equal(comments[IN_OURS], comments[IN_BASE]))
		buffer_puts(&merger->out, buffer_string(&gaps[IN_OURS]));
	if (has_theirs)
		buffer_puts(&merger->out, buffer_string(&gaps[IN_THEIRS]));
	for (enum version version = 0; version < VERSION_COUNT; version++) {
		buffer_release(&gaps[version]);
		free(comments[version]);
	}
}

/* Write an element that only one side has, if it stays. */
static void write_single(struct logic_merger *merger, const struct trio *parent,
			 const struct trio *trio)
{
	enum version side = trio->in[IN_OURS] ? IN_OURS : IN_THEIRS;
	const struct xml_node *node = trio->in[side];
	struct taking *taking = NULL;
	bool stays = side == merger->winner;

	if (!trio->in[IN_BASE])
		stays = !trio->is_dropped && logic_take(merger, side, node, trio, &taking);
	else if (logic_same(trio->in[IN_BASE], node))
		stays = !logic_take(merger, other_side(side), node, trio, &taking);
	else
		logic_conflict(merger, trio, NULL,
			       side == IN_OURS ? "removed by theirs, changed by ours"
					       : "removed by ours, changed by theirs",
			       NULL);
	if (!stays)
		return;
	write_gap(merger, parent, trio);
	if (taking)
		taking->start = merger->out.size;
	logic_copy(merger, side, node->start, node->end, &merger->out);
	if (taking)
		taking->end = merger->out.size;
}

/* Write what either side alone has after `place`, or at the start: ours first. */
static void write_runs(struct logic_merger *merger, const struct trio *parent,
		       const struct family *family, const struct trio *place)
{
	SCOPED(list) run = { 0 };
	size_t sides = 0;

	for (enum version side = IN_OURS; side < VERSION_COUNT; side++) {
		size_t before = run.count;

		add_run(family, side, place ? place->in[side]->next : parent->in[side]->first,
			&run);
		sides += run.count > before;
	}
	if (adds_text(&run, IN_OURS) && adds_text(&run, IN_THEIRS)) {
		logic_conflict(merger, parent, NULL, "both sides have added lines in one place",
			       NULL);
		list_each (struct trio, trio, &run)
			trio->is_dropped |= !trio->in[merger->winner];
	}
	if (sides > 1 && !logic_is_diagram(parent->in[IN_OURS]))
		list_sort(&run, by_rank);
	list_each (const struct trio, trio, &run)
		write_single(merger, parent, trio);
}

void logic_write_children(struct logic_merger *merger, const struct trio *parent,
			  struct family *family)
{
	enum version order = choose_order(merger, parent, family);

	judge_replacements(merger, parent, family);
	write_runs(merger, parent, family, NULL);
	list_each (const struct trio, trio, &family->trios[order]) {
		if (!trio->in[other_side(order)])
			continue;
		write_gap(merger, parent, trio);
		logic_write_element(merger, trio);
		write_runs(merger, parent, family, trio);
	}
	write_gap(merger, parent, NULL);
}

#include "amlfs/base/guid.h"
#include "iml_ports.h"

struct xml_node *iml_add_element(struct xml_log *log, struct xml_node *parent, const char *local,
				 const char *name, struct xml_node *before)
{
	struct xml_node *node = xml_new_element(parent, local);
	char uuid[GUID_TEXT_SIZE];

	guid_generate(uuid);
	xml_set_attr(log, node, "name", name);
	xml_set_attr(log, node, "uuid", uuid);
	xml_place(log, node, parent, before);
	return node;
}

static struct iml_vertex *vertex_of(const struct iml_wiring *wiring, const struct xml_node *node)
{
	return map_get_pointer(&wiring->vertices, node);
}

static bool is(const struct iml_vertex *vertex, const char *local)
{
	return vertex && xml_is(vertex->node, local);
}

/* The one neighbour that way; NULL if there is none, or more. */
static struct iml_vertex *only(const struct iml_vertex *vertex, enum iml_way way)
{
	return vertex && vertex->links[way].count == 1 ? vertex->links[way].items[0] : NULL;
}

static struct iml_vertex *add_vertex(struct iml_wiring *wiring, const char *local,
				     const struct iml_vertex *before)
{
	struct iml_vertex *vertex = xcalloc(1, sizeof(*vertex));

	vertex->node = iml_add_element(wiring->log, wiring->body, local, NULL, before->node);
	list_add(&wiring->graph.vertices, vertex);
	return vertex;
}

/* Put a new vertex into the only link that `end` has that way. */
static struct iml_vertex *interpose(struct iml_wiring *wiring, struct iml_vertex *end,
				    enum iml_way way, const char *local)
{
	struct iml_vertex *from = way == IML_FORWARDS ? end : only(end, way);
	struct iml_vertex *to = way == IML_FORWARDS ? only(end, way) : end;
	struct iml_vertex *vertex = add_vertex(wiring, local, to);

	iml_unlink(wiring, from, to);
	iml_link(wiring, from, vertex);
	iml_link(wiring, vertex, to);
	return vertex;
}

/* Where one more arrow can leave or enter a step: the step itself, or its own fork or join. */
static struct iml_vertex *branch_point(struct iml_wiring *wiring, struct iml_vertex *step,
				       enum iml_way way)
{
	const char *local = way == IML_FORWARDS ? IML_FORK : IML_JOIN;
	struct iml_vertex *transition = only(step, way);

	if (!transition)
		return step;
	if (!is(transition, "IMLTransition") || !only(transition, !way) || !only(transition, way))
		transition = interpose(wiring, step, way, "IMLTransition");

	struct iml_vertex *beyond = only(transition, way);

	return is(beyond, local) && only(beyond, !way) ? beyond
						       : interpose(wiring, transition, way, local);
}

void iml_neighbours(const struct iml_wiring *wiring, const struct xml_node *step, enum iml_way way,
		    struct list *steps)
{
	iml_find_steps(vertex_of(wiring, step), way, steps);
}

static bool follows(const struct iml_vertex *vertex, const struct xml_node *step)
{
	SCOPED(list) before = { 0 };

	iml_find_steps(vertex, IML_BACKWARDS, &before);
	return list_has(&before, step);
}

static bool reaches(const struct iml_vertex *start, const struct iml_vertex *goal)
{
	SCOPED(list) pending = { 0 };
	SCOPED(map) seen = { 0 };

	list_add(&pending, start);
	list_each (const struct iml_vertex, vertex, &pending)
		list_each (const struct iml_vertex, next, &vertex->links[IML_FORWARDS])
			if (map_add_pointer(&seen, next))
				list_add(&pending, next);
	return start == goal || map_get_pointer(&seen, goal);
}

/* A signal that starts a segment of a lifeline also leads there from the segment before. */
static struct iml_vertex *waiting_signal(const struct iml_vertex *step)
{
	list_each (struct iml_vertex, vertex, &step->links[IML_BACKWARDS])
		if (is(vertex, "IMLTransition") && !vertex->links[IML_BACKWARDS].count &&
		    only(vertex, IML_FORWARDS))
			return vertex;
	return NULL;
}

int iml_connect(struct iml_wiring *wiring, const struct xml_node *from, const struct xml_node *to,
		struct diag *why)
{
	struct iml_vertex *tail = vertex_of(wiring, from), *head = vertex_of(wiring, to);
	struct iml_vertex *signal = waiting_signal(head);

	if (follows(head, from))
		return 0;
	if (wiring->is_chart && reaches(head, tail))
		return refuse(why, EINVAL, "iml-sequence",
			      "an arrow from '%s' to '%s' would close a cycle",
			      text_or(xml_attr(from, "name"), ""),
			      text_or(xml_attr(to, "name"), ""));
	if (wiring->is_chart)
		tail = branch_point(wiring, tail, IML_FORWARDS);
	if (signal && is(tail, "IMLStep"))
		head = signal;
	else if (wiring->is_chart)
		head = branch_point(wiring, head, IML_BACKWARDS);
	if (is(tail, "IMLStep") && is(head, "IMLStep")) {
		struct iml_vertex *transition = add_vertex(wiring, "IMLTransition", head);

		iml_link(wiring, tail, transition);
		tail = transition;
	}
	iml_link(wiring, tail, head);
	return 0;
}

static void drop(struct iml_wiring *wiring, struct iml_vertex *vertex)
{
	while (vertex->links[IML_BACKWARDS].count)
		iml_unlink(wiring, vertex->links[IML_BACKWARDS].items[0], vertex);
	while (vertex->links[IML_FORWARDS].count)
		iml_unlink(wiring, vertex, vertex->links[IML_FORWARDS].items[0]);
	xml_place(wiring->log, vertex->node, NULL, NULL);
}

static void bypass(struct iml_wiring *wiring, struct iml_vertex *vertex)
{
	SCOPED(list) sources = { 0 };
	SCOPED(list) targets = { 0 };

	list_each (struct iml_vertex, other, &vertex->links[IML_BACKWARDS])
		list_add(&sources, other);
	list_each (struct iml_vertex, other, &vertex->links[IML_FORWARDS])
		list_add(&targets, other);
	drop(wiring, vertex);
	list_each (struct iml_vertex, from, &sources)
		list_each (struct iml_vertex, to, &targets)
			if (from != vertex && to != vertex)
				iml_link(wiring, from, to);
}

static bool is_signal(const struct iml_vertex *vertex)
{
	return xml_attr(vertex->node, "refTime") || xml_attr(vertex->node, "refEndSegmentId");
}

static bool has_content(const struct iml_vertex *vertex)
{
	return is_signal(vertex) || xml_child(vertex->node, "Condition") ||
	       xml_child(vertex->node, "Documentation") || xml_child(vertex->node, "AddData");
}

static bool is_loose(const struct iml_wiring *wiring, const struct iml_vertex *vertex)
{
	return !vertex->links[IML_FORWARDS].count ||
	       (!vertex->links[IML_BACKWARDS].count && (wiring->is_chart || !is_signal(vertex)));
}

static bool is_needless_branch(const struct iml_vertex *vertex)
{
	const struct iml_vertex *before = only(vertex, IML_BACKWARDS);
	const struct iml_vertex *after = only(vertex, IML_FORWARDS);

	if (is(vertex, IML_FORK))
		return before && (after || is(before, IML_FORK));
	return is(vertex, IML_JOIN) && after && (before || is(after, IML_JOIN));
}

/* Of two transitions in a row, the one that says more or was in the file stays. */
static struct iml_vertex *needless_transition(struct iml_vertex *vertex)
{
	struct iml_vertex *after = only(vertex, IML_FORWARDS);

	if (!is(vertex, "IMLTransition"))
		return NULL;
	if (is(after, "IMLTransition"))
		return !has_content(after) && (has_content(vertex) || !xml_is_parsed(after->node))
			       ? after
			       : vertex;
	return is(after, IML_JOIN) || is(only(vertex, IML_BACKWARDS), IML_FORK) ? vertex : NULL;
}

static bool is_junction(const struct iml_vertex *vertex)
{
	return vertex->node->parent && !is(vertex, "IMLStep");
}

/* Take away what removed links have left without a purpose, among the vertices since `mark`. */
static int tidy(struct iml_wiring *wiring, size_t mark, struct diag *why)
{
	const struct list *touched = &wiring->touched;

	for (size_t i = mark; i < touched->count; i++)
		if (is_junction(touched->items[i]) && is_loose(wiring, touched->items[i]))
			drop(wiring, touched->items[i]);
	for (size_t i = mark; i < touched->count; i++)
		if (is_junction(touched->items[i]) && is_needless_branch(touched->items[i]))
			bypass(wiring, touched->items[i]);
	for (size_t i = mark; i < touched->count; i++) {
		struct iml_vertex *vertex = touched->items[i];

		if (!is_junction(vertex))
			continue;
		if (!is_needless_branch(vertex))
			vertex = needless_transition(vertex);
		if (vertex && has_content(vertex))
			return refuse(
				why, EBUSY, "iml-sequence",
				"the other arrows would lose what the transition in line %u says",
				xml_line(vertex->node));
		if (vertex)
			bypass(wiring, vertex);
	}
	return 0;
}

static struct iml_vertex *source_towards(const struct iml_vertex *vertex,
					 const struct xml_node *step)
{
	list_each (struct iml_vertex, source, &vertex->links[IML_BACKWARDS])
		if (source->node == step || (!is(source, "IMLStep") && follows(source, step)))
			return source;
	return NULL;
}

/* The earliest link that leads to `to` alone is cut. Other arrows through it are drawn anew. */
int iml_disconnect(struct iml_wiring *wiring, const struct xml_node *from,
		   const struct xml_node *to, struct diag *why)
{
	struct iml_vertex *step = vertex_of(wiring, to);
	size_t mark = wiring->touched.count;
	SCOPED(list) others = { 0 };

	iml_find_steps(step, IML_BACKWARDS, &others);
	for (struct iml_vertex *tail; (tail = source_towards(step, from));) {
		struct iml_vertex *head = step;

		while (tail->node != from && only(tail, IML_FORWARDS)) {
			head = tail;
			tail = source_towards(head, from);
		}
		iml_unlink(wiring, tail, head);
	}
	if (tidy(wiring, mark, why))
		return -why->code;
	list_each (const struct xml_node, other, &others)
		if (other != from && iml_connect(wiring, other, to, why))
			return -why->code;
	return 0;
}

int iml_remove(struct iml_wiring *wiring, const struct xml_node *node, struct diag *why)
{
	size_t mark = wiring->touched.count;

	drop(wiring, vertex_of(wiring, node));
	return tidy(wiring, mark, why);
}

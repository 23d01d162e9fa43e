#include "amlfs/state/removal.h"

#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/state/dependents.h"
#include "amlfs/state/process.h"
#include "amlfs/state/vanish.h"

struct removal *removal_since(struct session *session, size_t mark, const struct entry *entry)
{
	const struct xml_log *log = log_of(session);
	struct removal *removal = arena_alloc(
		&session->arena, sizeof(*removal) + (log->count - mark) * sizeof(*removal->places));

	removal->directory = entry->parent;
	removal->node = entry->node;
	removal->type = entry->type;
	for (size_t i = mark; i < log->count; i++) {
		const struct xml_change *change = &log->changes[i];

		if (change->type == XML_CHANGE_PLACE && change->parent && !change->node->parent)
			removal->places[removal->count++] =
				(struct former_place){ change->node, change->parent,
						       change->before };
	}
	return removal;
}

bool removal_stands(const struct removal *removal)
{
	const struct former_place *last =
		removal && removal->count ? &removal->places[removal->count - 1] : NULL;

	return last && !last->node->parent &&
	       (last->node->kind != CAEX_VALUE || !caex_child(last->parent, CAEX_VALUE));
}

static void put_back(struct session *session, const struct removal *removal, bool is_all_wanted)
{
	for (size_t i = removal->count; i-- > 0;) {
		const struct former_place *place = &removal->places[i];
		bool has_neighbour = place->before && place->before->parent == place->parent;

		if (place->node->parent ||
		    (place->node->kind == CAEX_VALUE && caex_child(place->parent, CAEX_VALUE)))
			continue;
		if (!is_all_wanted && place->node != removal->node &&
		    dependent_is_forgotten(session, place->node))
			continue;
		if (has_neighbour && place->before->kind == place->node->kind)
			xml_place(log_of(session), place->node, place->parent, place->before);
		else
			edit_insert(place->node, place->parent);
	}
}

void removal_reverse(struct session *session, const struct removal *removal)
{
	put_back(session, removal, false);
}

void removal_restore(struct session *session, const struct removal *removal)
{
	size_t mark = transaction_begin(&session->editor);

	if (removal_stands(removal))
		removal_reverse(session, removal);
	transaction_accept(&session->editor, mark);
}

void removals_reverse_beneath(struct session *session, const struct process *process,
			      const struct entry *top)
{
	size_t mark = transaction_begin(&session->editor);

	for (size_t i = process->removals.count; i-- > 0;) {
		const struct removal *removal = process->removals.items[i];

		if ((top->node && removal->node == top->node) ||
		    entry_contains(top, removal->directory))
			put_back(session, removal, true);
	}
	transaction_accept(&session->editor, mark);
	entries_reveal_hidden(session, process->id, top);
}

#include "git_pending_id.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"

static struct draft *draft_of_id(const struct session *session, const struct xml_node *node)
{
	return draft_find(session, DRAFT_OF_ID, node, NULL);
}

static bool has_id(const struct xml_node *node, const char *id)
{
	return text_is_empty(id) ? !caex_id(node) : id_equal(id, caex_id(node));
}

void git_pending_id_forget(struct session *session, const struct xml_node *node)
{
	draft_drop(session, draft_of_id(session, node));
}

void git_pending_id_note(struct session *session, struct xml_node *node, const char *id)
{
	if (has_id(node, id)) {
		git_pending_id_forget(session, node);
		return;
	}

	SCOPED_STRING reason =
		text_is_empty(id)
			? xstrdup("git wrote no ID, but something refers to it by its ID")
			: xasprintf("git wrote the ID '%s', which another object has", id);

	draft_put(session, DRAFT_OF_ID, node, NULL, text_or(id, ""), reason);
	list_each (struct process, writer, processes_all(session))
		if (writer->id == session->actor)
			git_await(writer);
}

static struct xml_node *holder_of(const struct draft *draft)
{
	return *draft->text ? index_find_id(document_of(draft->subject), draft->text, 0) : NULL;
}

static bool removal_has_id(const struct removal *removal, const char *id)
{
	for (size_t i = 0; i < removal->count; i++)
		xml_each_below (node, removal->places[i].node)
			if (id_equal(id, caex_id(node)))
				return true;
	return false;
}

/* What a process has just unlinked comes back, ID and all, if it goes on to fill the name. */
static bool may_come_back(const struct session *session, const char *id)
{
	list_each (const struct process, process, processes_all(session)) {
		const struct list *removals = &process->removals;
		const struct removal *last =
			removals->count ? removals->items[removals->count - 1] : NULL;

		if (removal_stands(last) && removal_has_id(last, id))
			return true;
	}
	return false;
}

static int give_id(const struct draft *draft, struct diag *why)
{
	if (holder_of(draft) ||
	    follow_replace_id(draft->subject, *draft->text ? draft->text : NULL, why) ||
	    !has_id(draft->subject, draft->text))
		return diag_fail(why, EEXIST, "%s", draft->reason);
	return 0;
}

/* Each draft from `first` on wants the ID of the next; the last, a free one or the first's. */
static void grant_chain(struct session *session, const struct list *chain, size_t first)
{
	const struct draft *head = chain->items[first];
	size_t mark = transaction_begin(&session->editor);
	char interim[GUID_TEXT_SIZE];
	struct diag why;
	int err = 0;

	if (holder_of(chain->items[chain->count - 1])) {
		guid_generate(interim);
		err = follow_replace_id(head->subject, interim, &why);
	}
	for (size_t i = chain->count; !err && i-- > first;)
		err = give_id(chain->items[i], &why);
	if (transaction_commit(&session->editor, mark, err, &why))
		return;
	for (size_t i = first; i < chain->count; i++)
		draft_drop(session, chain->items[i]);
}

/* Go from each draft to that of its ID's holder, to a free ID or round in a circle. */
static void try_chain(struct session *session, struct draft *draft, struct map *tried)
{
	SCOPED(list) chain = { 0 };

	while (draft && map_add_pointer(tried, draft)) {
		const struct xml_node *holder = holder_of(draft);

		list_add(&chain, draft);
		if (!holder && !may_come_back(session, draft->text))
			grant_chain(session, &chain, 0);
		draft = holder ? draft_of_id(session, holder) : NULL;
	}
	for (size_t i = 0; draft && i < chain.count; i++)
		if (chain.items[i] == draft)
			grant_chain(session, &chain, i);
}

void git_pending_ids_grant(struct session *session)
{
	SCOPED(map) tried = { 0 };

	list_each (struct draft, draft, drafts_all(session)) {
		if (!draft->subject || draft->type != DRAFT_OF_ID)
			continue;

		bool is_there = xml_document(draft->subject);

		/* While git is at work, a mirror may be away with its master. */
		if (is_there ? has_id(draft->subject, draft->text)
			     : !process_is_running(session, draft->process))
			draft_drop(session, draft);
		else if (is_there)
			try_chain(session, draft, &tried);
	}
}

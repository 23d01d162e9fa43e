/* What shows in the mount, and is not in the project. */
#include "amlfs/operations/held.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/scratch.h"
#include "lifetime.h"

void pending_describe(struct session *session, const char *prefix, struct buffer *out)
{
	drafts_describe(session, prefix, out);
	held_describe(session, prefix, out);
	claims_describe(session, prefix, out);
}

static bool is_draft(struct session *session, const struct scratch *scratch)
{
	const struct claim *claim = claim_of_backup(session, scratch->entry);

	return scratch_is_held(scratch) || draft_of_symlink(session, scratch->entry) ||
	       (claim && claim_is_draft(claim));
}

void pending_describe_scratch(struct session *session, const char *prefix, struct buffer *out)
{
	list_each (const struct scratch, scratch, scratch_all(session)) {
		SCOPED(buffer) path = { 0 };

		if (!tree_is_live(session->tree, scratch->entry) || is_draft(session, scratch))
			continue;
		entry_add_path(&path, scratch->entry);
		buffer_puts(out, prefix);
		text_add_printable(out, path.data);
		buffer_putc(out, '\n');
	}
}

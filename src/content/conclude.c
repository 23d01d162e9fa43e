#include "amlfs/content/conclude.h"

#include "amlfs/state/claim.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/undo.h"
#include "amlfs/state/vanish.h"

void session_wrap_up(struct session *session)
{
	tree_sync(session->tree);
	claims_tidy(session);
	drafts_settle(session, false);
	saver_after_operation(session->saver);
	vanish_report(session);
	inodes_expire_derived(session);
	undo_trim(session);
}

int session_conclude(struct session *session, int err, const struct entry *place, const char *name,
		     const struct diag *why)
{
	process_note_activity(session->caller);
	if (err)
		log_answered_refusal(session, place, name, why);
	session_wrap_up(session);
	return err;
}

/*
 * Saving several files as one. All are locked against other savers, checked and written beside
 * themselves before the first is renamed, so that neither a conflict nor a full disk can stop a
 * save halfway.
 */
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "amlfs/base/clock.h"
#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "amlfs/store/lock.h"
#include "folder_state.h"

enum {
	PATIENCE_MS = 30000,
	LONGEST_PAUSE_MS = 20
};

/* A file whose content is to change. */
struct plan {
	struct host_file *file;
	const struct rope *content;
	struct fingerprint print; /* of that content */
	uint64_t look;		  /* just before its old content was verified */
	int parent;		  /* its folder, or -errno */
	struct lock lock;
	struct replacement replacement;
};

static const char *name_of(const struct plan *plan)
{
	return text_after_last(plan->file->real, '/');
}

static int fail_to_write(struct diag *why, const struct plan *plan, int err)
{
	const char *label = plan->file->part.label;

	if (err == -ESTALE || err == -ENOENT)
		return diag_fail(why, ESTALE, "%s: %s by another program", label,
				 err == -ESTALE ? "changed" : "removed");
	return diag_fail(why, -err, "%s: cannot write: %s", label, strerror(-err));
}

static void add_plan(struct folder *folder, const struct part_content *change, struct list *plans)
{
	struct host_file *file = (struct host_file *)change->part;
	struct fingerprint print = fingerprint_rope(&change->content);

	if (fingerprint_equal(print, folder_fingerprint(folder, &file->part)))
		return;

	struct plan *plan = xmalloc(sizeof(*plan));

	*plan = (struct plan){ .file = file,
			       .content = &change->content,
			       .print = print,
			       .parent = locator_open_parent(&folder->locator, file->real),
			       .lock.folder = -1 };
	list_add(plans, plan);
}

static void free_plans(struct list *plans)
{
	list_each (struct plan, plan, plans) {
		replacement_release(&plan->replacement);
		lock_release(&plan->lock);
		if (plan->parent >= 0)
			close(plan->parent);
	}
	list_free_items(plans);
}

/* All or none, so that two savers cannot wait for each other. */
static bool try_to_lock(const struct list *plans)
{
	bool has_all = true;

	list_each (struct plan, plan, plans)
		has_all = has_all && lock_try_saving(&plan->lock, plan->parent, name_of(plan));
	list_each (struct plan, plan, plans)
		if (!has_all)
			lock_release(&plan->lock);
	return has_all;
}

/* Two projects may share a library. A saver that hangs is not waited for without end. */
static void await_other_savers(const struct list *plans)
{
	int64_t end = monotonic_ms() + PATIENCE_MS;

	for (uint64_t turn = 0; !try_to_lock(plans) && monotonic_ms() < end; turn++)
		poll(NULL, 0, 1 + (int)(hash_mix((uint64_t)getpid(), turn) % LONGEST_PAUSE_MS));
}

static int check_replaceable(struct folder *folder, struct plan *plan, struct diag *why)
{
	const struct part *part = &plan->file->part;

	if (plan->content->size > LIMIT_DOCUMENT_SIZE)
		return folder_fail_too_large(why, part);
	if (part->outside)
		return diag_fail(why, EROFS, "%s: outside the project's folder", part->label);
	if (!folder_fingerprint(folder, part).taken)
		return diag_fail(why, EINVAL, "%s: saved without having been read", part->label);
	if (plan->parent < 0)
		return fail_to_write(why, plan, plan->parent);
	if (folder->is_diverted)
		return 0;
	plan->look = file_look_at(plan->parent, name_of(plan));

	int err = folder_check_unchanged(folder, plan->file);

	if (!err)
		err = folder_check_access(folder, plan->file);
	return err ? fail_to_write(why, plan, err) : 0;
}

static void note_saved(struct folder *folder, const struct plan *plan)
{
	struct host_file *file = plan->file;
	struct stat status;
	bool has_status = fstatat(plan->parent, name_of(plan), &status, AT_SYMLINK_NOFOLLOW) == 0;

	file->part.size = plan->print.size;
	file->look = has_status && (uint64_t)status.st_size == plan->print.size
			     ? folder_look_at(folder, file)
			     : 0;
	pthread_mutex_lock(&folder->lock);
	file->known = plan->print;
	if (file == folder->given && has_status)
		folder->status = status;
	pthread_mutex_unlock(&folder->lock);
}

static int write_conflict_file(struct folder *folder, struct plan *plan, struct diag *why)
{
	struct host_file *file = plan->file;
	bool is_first = !file->conflict_name;
	int err = is_first ? folder_claim_conflict_name(folder, file, plan->parent) : 0;

	if (!err)
		err = file_replace(plan->parent, file->conflict_name, plan->content, why);
	if (err && is_first && file->conflict_name) {
		unlinkat(plan->parent, file->conflict_name, 0);
		free(file->conflict_name);
		file->conflict_name = NULL;
	}
	if (err)
		return fail_to_write(why, plan, err);
	folder->has_conflict_file = true;
	note_saved(folder, plan);
	return 0;
}

static int prepare(struct folder *folder, struct plan *plan, struct diag *why)
{
	int err =
		replacement_prepare(&plan->replacement, plan->parent, name_of(plan), plan->content);

	(void)folder;
	return err ? fail_to_write(why, plan, err) : 0;
}

static int check_untouched(struct folder *folder, struct plan *plan, struct diag *why)
{
	(void)folder;
	return file_look_at(plan->parent, name_of(plan)) == plan->look
		       ? 0
		       : fail_to_write(why, plan, -ESTALE);
}

static int commit(struct folder *folder, struct plan *plan, struct diag *why)
{
	int err = replacement_commit(&plan->replacement);

	if (err)
		return fail_to_write(why, plan, err);
	note_saved(folder, plan);
	return 0;
}

typedef int save_step(struct folder *folder, struct plan *plan, struct diag *why);

static save_step *const in_place[] = { check_replaceable, prepare, check_untouched, commit, NULL };
static save_step *const diverted[] = { check_replaceable, write_conflict_file, NULL };

int folder_save(struct folder *folder, const struct part_content *contents, size_t count,
		struct diag *why)
{
	struct list plans = { 0 };
	int err = 0;

	for (size_t i = 0; i < count; i++)
		add_plan(folder, &contents[i], &plans);
	await_other_savers(&plans);
	for (save_step *const *step = folder->is_diverted ? diverted : in_place; *step; step++)
		list_each (struct plan, plan, &plans)
			err = err ? err : (*step)(folder, plan, why);
	free_plans(&plans);
	/* Nothing has gone beside the files yet, and they may be back by the next try. */
	if (err && !folder->has_conflict_file)
		folder->is_diverted = false;
	return err;
}

#include "amlfs/state/caller.h"

#include "amlfs/state/process.h"

static bool runs_one_of(const struct process *process, const char *const *programs, size_t count)
{
	SCOPED_STRING program = process_program(process);

	return text_is_among(program, programs, count);
}

static bool runs(const struct process *process, const char *program)
{
	return runs_one_of(process, &program, 1);
}

bool caller_is_git(const struct process *process)
{
	SCOPED_STRING program = process_program(process);

	return text_equal(program, "git") || text_starts_with(program, "git-");
}

bool caller_runs_git(struct process *process, const char *command)
{
	return caller_is_git(process) && process_was_given(process, command);
}

bool caller_works_from_list(const struct process *process)
{
	return caller_is_git(process) || runs(process, "patch");
}

bool caller_only_removes(const struct process *process)
{
	static const char *const removers[] = { "rm", "unlink", "find" };

	return runs_one_of(process, removers, COUNT_OF(removers));
}

bool caller_copies(const struct process *process)
{
	static const char *const copiers[] = { "cp", "mv", "install", "tar", "rsync" };

	return runs_one_of(process, copiers, COUNT_OF(copiers));
}

bool caller_sets_xattrs_apart(const struct process *process)
{
	return runs(process, "rsync");
}

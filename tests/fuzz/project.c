/* Any file is refused with a message, or can be dumped and checked: CAEX, logic and containers. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/check/check.h"
#include "amlfs/report/output.h"
#include "amlfs/survey/project.h"
#include "fuzz.h"

static void read_all_of(struct tree *tree)
{
	SCOPED(checker) checker = { 0 };
	int sink = open("/dev/null", O_WRONLY);
	struct diag why;

	assert(tree_dump(tree, sink, &why) == 0);
	check_project(&checker, &tree->shelf);
	close(sink);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	int file = memfd_create("input", 0);
	SCOPED_STRING path = xasprintf("/dev/fd/%d", file);
	struct tree *tree;
	struct diag why;

	assert(file_write_all(file, data, size) == 0);
	if (tree_open(path, &(struct store_options){ .standalone = true }, &tree, &why))
		assert(text_starts_with(why.text, path));
	else
		read_all_of(tree);
	tree_free(tree);
	close(file);
	return 0;
}

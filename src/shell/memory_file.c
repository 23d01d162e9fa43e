#include "amlfs/shell/memory_file.h"

#include <sys/mman.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/text.h"

int memory_file_make(struct memory_file *file, const struct buffer *bytes, struct diag *why)
{
	file->fd = memfd_create("version", MFD_CLOEXEC);
	if (file->fd < 0)
		return diag_errno(why, "cannot make a file in memory");
	file->path = xasprintf("/proc/self/fd/%d", file->fd);

	int err = file_write_all(file->fd, bytes->data, bytes->size);

	return err ? diag_fail(why, -err, "cannot make a file in memory: %s", strerror(-err)) : 0;
}

void memory_file_release(struct memory_file *file)
{
	if (file->path)
		close(file->fd);
	free(file->path);
}

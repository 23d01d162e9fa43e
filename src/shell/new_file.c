#include "amlfs/shell/new_file.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/interrupt.h"

static int write_new(const char *path, const struct buffer *content, struct diag *why)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

	if (fd < 0)
		return diag_errno(why, "cannot create '%s'", path);

	int err = file_write_all(fd, content->data, content->size);

	if (!err && fsync(fd))
		err = -errno;
	close(fd);
	if (!err)
		return 0;
	unlink(path);
	return diag_fail(why, -err, "cannot write '%s': %s", path, strerror(-err));
}

int new_file_write(const char *path, const struct buffer *content, struct diag *why)
{
	interrupt_defer();

	int err = write_new(path, content, why);

	interrupt_resume();
	return err;
}

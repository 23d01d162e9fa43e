#include "complaints.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"

void complaints_begin(struct complaints *complaints)
{
	fflush(NULL);
	complaints->file = memfd_create("complaints", MFD_CLOEXEC);
	for (int fd = 0; fd <= STDERR_FILENO; fd++) {
		complaints->saved[fd] =
			complaints->file < 0 ? -1 : fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
		if (complaints->saved[fd] >= 0)
			dup2(complaints->file, fd);
	}
}

char *complaints_end(struct complaints *complaints)
{
	SCOPED(buffer) said = { 0 };

	for (int fd = 0; fd <= STDERR_FILENO; fd++) {
		if (complaints->saved[fd] >= 0) {
			dup2(complaints->saved[fd], fd);
			close(complaints->saved[fd]);
		}
	}
	if (complaints->file >= 0) {
		lseek(complaints->file, 0, SEEK_SET);
		file_read_all(complaints->file, MEBIBYTE, &said);
		close(complaints->file);
	}
	for (char *at = said.data; at && (at = strchr(at, '\n'));)
		*at = ' ';
	return text_trimmed(said.size ? said.data : "no reason was given");
}

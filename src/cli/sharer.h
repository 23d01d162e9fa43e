/* A document may be part of a mounted project, whose lock is that of its root alone. */
#ifndef AMLFS_CLI_SHARER_H
#define AMLFS_CLI_SHARER_H

/* The project, mounted for writing, that refers to the real `path`, to be freed; or NULL. */
char *sharer_of(const char *path);

#endif

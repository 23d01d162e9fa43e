/* Finding the mounted project that uses a document. A mount locks only its root document. */
#ifndef AMLFS_CONTROL_SHARER_H
#define AMLFS_CONTROL_SHARER_H

/* The project, mounted for writing, that refers to the real `path`, to be freed; or NULL. */
char *sharer_of(const char *path);

#endif

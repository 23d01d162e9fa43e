/* Private to the layer: the letters in the journal's records. amlfs-journal(5) gives the format. */
#ifndef AMLFS_CAEX_RECORD_FORMAT_H
#define AMLFS_CAEX_RECORD_FORMAT_H

enum record_type {
	RECORD_DOCUMENT = 'D', /* path, size, hash: gives it the next number */
	RECORD_EDIT = 'E',     /* changes */
	RECORD_FILE = 'F',     /* path, size, hash: it is about to be made or removed */
	RECORD_SAVE = 'S',     /* for each document: number, size, hash */
};

/* Each is followed by a document's number and the way to a node. */
enum record_change {
	RECORD_ATTRS = 'a',  /* count, then names and values */
	RECORD_TEXT = 't',   /* text */
	RECORD_REMOVE = 'r', /* nothing more */
	RECORD_APPEND = 'e', /* XML to go at the end of the node */
	RECORD_INSERT = 'i', /* XML to go ahead of the node */
};

#endif

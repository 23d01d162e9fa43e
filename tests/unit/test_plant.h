/* What the tests of the layers above `store` share: a small project on disk, open as a tree. */
#ifndef AMLFS_TEST_PLANT_H
#define AMLFS_TEST_PLANT_H

#include <ftw.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

#include "amlfs/caex/project.h"
#include "amlfs/tree/tree.h"
#include "amlfs/xml/write.h"

/* Whole documents around a string literal, and the hierarchy "H" around one. */
#define CAEX2(content) "<CAEXFile FileName='plant.aml' SchemaVersion='2.15'>" content "</CAEXFile>"
#define CAEX3(content)                                                                               \
	"<CAEXFile xmlns='http://www.dke.de/CAEX' FileName='plant.aml' SchemaVersion='3.0'>" content \
	"</CAEXFile>"
#define HIERARCHY(content) "<InstanceHierarchy Name='H'>" content "</InstanceHierarchy>"

/*
 * Begin with `SCOPED(plant) plant = plant_of(CAEX3(...));`. The strings that the functions below
 * return last until it is released.
 */
struct plant {
	char *folder, *path;
	struct tree *tree;
	struct project *project;
	struct list strings;
};

static inline int plant_remove_file(const char *path, const struct stat *status, int type,
				    struct FTW *walk)
{
	return remove(path);
}

static inline void plant_release(struct plant *plant)
{
	tree_free(plant->tree);
	assert_int_equal(nftw(plant->folder, plant_remove_file, 8, FTW_DEPTH | FTW_PHYS), 0);
	free(plant->folder);
	free(plant->path);
	list_free_items(&plant->strings);
}

/* Write a file into the plant's folder. */
static inline void plant_write(const struct plant *plant, const char *name, const char *text)
{
	SCOPED_STRING path = xasprintf("%s/%s", plant->folder, name);
	FILE *file = fopen(path, "w");

	assert_non_null(file);
	assert_true(fputs(text, file) >= 0);
	assert_int_equal(fclose(file), 0);
}

/* Read the files afresh. Earlier entries and nodes are gone, and so are unsaved changes. */
static inline void plant_open(struct plant *plant)
{
	struct diag why;

	if (plant->tree)
		tree_free(plant->tree);
	if (tree_open(plant->path, NULL, &plant->tree, &why))
		fail_msg("%s", why.text);
	plant->project = plant->tree->project;
}

/* `document` becomes plant.aml in a new temporary folder. */
static inline struct plant plant_of(const char *document)
{
	struct plant plant = { .folder = xasprintf("%s/amlfs-unit-XXXXXX",
						   text_or(getenv("TMPDIR"), "/tmp")) };

	assert_non_null(mkdtemp(plant.folder));
	plant.path = xasprintf("%s/plant.aml", plant.folder);
	plant_write(&plant, "plant.aml", document);
	plant_open(&plant);
	return plant;
}

/* Empties `text`, and returns what it held. */
static inline const char *plant_keep(struct plant *plant, struct buffer *text)
{
	char *string = buffer_detach(text);

	list_add(&plant->strings, string);
	return string;
}

/* The entry at a path from the root, or NULL. After a change, call tree_sync() first. */
static inline struct entry *plant_find(const struct plant *plant, const char *path)
{
	bool missing;

	return tree_follow(plant->tree, plant->tree->root, path, &missing);
}

/* The same, but the test fails if there is none. */
static inline struct entry *plant_entry(const struct plant *plant, const char *path)
{
	struct entry *entry = plant_find(plant, path);

	if (!entry)
		fail_msg("no entry '%s'", path);
	return entry;
}

static inline struct xml_node *plant_node(const struct plant *plant, const char *path)
{
	return plant_entry(plant, path)->node;
}

/* A file's content or a symlink's target. */
static inline const char *plant_read(struct plant *plant, const char *path)
{
	struct buffer text = { 0 };
	struct diag why;

	if (tree_read(plant->tree, plant_entry(plant, path), &text, &why))
		fail_msg("%s", why.text);
	return plant_keep(plant, &text);
}

/* The names in a directory, apart from .meta, with a space between two. */
static inline const char *plant_list(struct plant *plant, const char *path)
{
	SCOPED(list) entries = { 0 };
	struct buffer text = { 0 };

	tree_list(plant->tree, plant_entry(plant, path), &entries);
	list_each (const struct entry, entry, &entries)
		if (!text_equal(entry->name, ".meta"))
			buffer_printf(&text, "%s%s", text.size ? " " : "", entry->name);
	return plant_keep(plant, &text);
}

/* The root document as a save would write it now. */
static inline const char *plant_saved(struct plant *plant)
{
	SCOPED(rope) rope = { 0 };
	struct buffer text = { 0 };

	xml_write(plant->project->root->xml, &rope);
	rope_flatten(&rope, &text);
	return plant_keep(plant, &text);
}

#endif

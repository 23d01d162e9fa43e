#include "input.h"

struct tree *input_open(const char *path, const struct store_options *options)
{
	struct tree *tree;
	struct diag why;

	if (tree_open(path, options, &tree, &why))
		diag_print("%s", why.text);
	return tree;
}

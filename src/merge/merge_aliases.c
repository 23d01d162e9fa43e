/*
 * One side's new uses of an alias follow the other side's renaming of it. This goes by spelling,
 * since the document that an alias names is seldom there to resolve against.
 */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/path.h"
#include "merger.h"

/* The node that declared the alias in our document as it was read, if the base has it too. */
static const struct xml_node *our_declaration(struct merger *merger, const struct xml_node *user,
					      const char *alias)
{
	const struct document *base =
		merger->base ? document_counterpart(merger->base->project, document_of(user))
			     : NULL;
	const struct xml_node *ours =
		base ? matching_partner(&merger->to_ours, document_alias(base, alias)) : NULL;

	return ours && text_equal(xml_original_attr(ours, "Alias"), alias) ? ours : NULL;
}

/* What declares the alias for the one side that spells the reference so, or NULL. */
static const struct xml_node *meant_declaration(struct merger *merger, const struct xml_node *user,
						unsigned slot, const char *alias)
{
	const char *text = reference_text(user, slot);
	const struct xml_node *source = merger_source(merger, user);
	bool is_theirs = source && text_equal(reference_text(source, slot), text);
	bool is_ours = !merger_is_copy(merger, user) &&
		       text_equal(xml_original_attr(user, reference_attr(user->kind, slot)), text);

	if (is_ours == is_theirs)
		return NULL;
	return is_ours ? our_declaration(merger, user, alias)
		       : merger_host(merger, document_alias(document_of(source), alias));
}

/* A name that would need brackets or escapes is left for the judge to make a conflict of. */
static void replace_alias(struct xml_node *user, unsigned slot, const char *old, const char *new)
{
	const char *text = reference_text(user, slot), *at = text + (*text == '[');

	if (text_is_empty(new) || strpbrk(new, "/@[]\\") || !text_starts_with(at, old))
		return;

	SCOPED_STRING spelling =
		xasprintf("%.*s%s%s", (int)(at - text), text, new, at + strlen(old));

	edit_set_attr(user, reference_attr(user->kind, slot), spelling);
}

static void follow_alias(struct merger *merger, struct xml_node *user, unsigned slot)
{
	SCOPED(path) path;

	path_parse(&path, reference_text(user, slot), "/");
	if (!path.alias || document_alias(document_of(user), path.alias))
		return;

	const struct xml_node *declaration = meant_declaration(merger, user, slot, path.alias);
	struct step *removal = declaration ? merger_removing_step(merger, declaration) : NULL;

	if (removal)
		merger_fault(merger, user, removal, "removed by %s, but used by %s",
			     merger_side_name(merger, false), merger_side_name(merger, true));
	else if (declaration && declaration->parent == document_of(user)->xml->root)
		replace_alias(user, slot, path.alias, xml_attr(declaration, "Alias"));
}

void apply_aliases(struct merger *merger)
{
	list_each (const struct document, document, &merger->ours->project->documents)
		xml_each_below (node, document->xml->root)
			for (unsigned slot = 0; slot < reference_count(node->kind); slot++)
				if (!caex_is_mapping_pair(node->kind) &&
				    strchr(reference_text(node, slot), '@'))
					follow_alias(merger, node, slot);
}

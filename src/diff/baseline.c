#include "amlfs/diff/baseline.h"

#include "amlfs/base/list_map.h"
#include "amlfs/diff/matching.h"

/* Those that have one fault are as a rule all alike, so a few stand for the rest. */
enum {
	ORIGINALS_TRIED = 64
};

/* The likeness of an object and its copy in which every value has changed. */
static const double COPY_LIKENESS = 0.5;

struct comparison {
	struct checked old, new;
	struct matching matching;
	struct map *known;
	struct map spent;     /* the old findings that have accounted for a new one */
	struct map originals; /* lists of old objects, by fault_key() */
	struct map digests;
};

/* The same for two findings that may be one; 0 for a finding that cannot be told this way. */
typedef uint64_t finding_key(struct comparison *comparison, const struct finding *finding);

static bool is_in_caex(const struct finding *finding)
{
	return finding->node && document_of(finding->node)->version;
}

static bool is_own_label(const struct xml_node *node, const char *text)
{
	for (; node; node = node->parent)
		if (text_equal(text, xml_attr(node, "Name")) ||
		    text_equal(text, xml_attr(node, "ID")))
			return true;
	return false;
}

/* A hash of the message without line numbers, and without the names and IDs of its place. */
static uint64_t wording_of(const struct finding *finding)
{
	SCOPED_STRING pieces = xstrdup(finding->message);
	uint64_t hash = finding->rule;

	for (char *rest = pieces; rest;) {
		char *piece = strsep(&rest, "'"), *line = strstr(piece, "line ");

		if (line) {
			line += strlen("line ");

			const char *after = line + strspn(line, "0123456789");

			memmove(line, after, strlen(after) + 1);
		}
		if (!is_own_label(finding->node, piece))
			hash = hash_mix(hash, hash_string(piece));
	}
	return hash;
}

static uint64_t file_key(const struct comparison *comparison, const struct finding *finding)
{
	const struct part *part = finding->node ? document_of(finding->node)->part : finding->part;

	if (!part || part == comparison->old.project->root->part ||
	    part == comparison->new.project->root->part)
		return 1;
	return hash_string(text_after_last(part->path, '/'));
}

/* Outside CAEX, a place is its file and the names that lead to it. */
static uint64_t by_place(struct comparison *comparison, const struct finding *finding)
{
	if (is_in_caex(finding))
		return (uintptr_t)matching_pair_of(&comparison->matching, finding->node);

	uint64_t key = file_key(comparison, finding);

	for (const struct xml_node *node = finding->node; node; node = node->parent)
		key = hash_mix(key, hash_string(text_or(xml_attr(node, "name"),
							text_or(xml_attr(node, "Name"), ""))));
	return key;
}

static uint64_t by_place_and_wording(struct comparison *comparison, const struct finding *finding)
{
	uint64_t place = by_place(comparison, finding);

	return place ? hash_mix(place, wording_of(finding)) : 0;
}

/* For what has no partner of its own: a changed detail of an object, or renamed logic. */
static uint64_t by_owner_and_wording(struct comparison *comparison, const struct finding *finding)
{
	const struct xml_node *owner = finding->node;

	if (!is_in_caex(finding))
		return hash_mix(file_key(comparison, finding), wording_of(finding));
	while (owner->parent && !caex_is_object(owner->kind))
		owner = owner->parent;

	const struct pair *pair = matching_pair_of(&comparison->matching, owner);

	return pair ? hash_mix((uintptr_t)pair, wording_of(finding)) : 0;
}

static void pair_findings(struct comparison *comparison, finding_key *key_of)
{
	struct map waiting = { 0 };
	const struct list *old = &comparison->old.checker->findings;

	/* Backwards, so that each list gives up the first of them first. */
	for (size_t i = old->count; i--;) {
		const struct finding *finding = old->items[i];
		bool is_spent = map_get_pointer(&comparison->spent, finding);
		uint64_t key = is_spent ? 0 : key_of(comparison, finding);

		if (key)
			list_map_add(&waiting, hash_mix(key, finding->rule), finding);
	}
	list_each (const struct finding, finding, &comparison->new.checker->findings) {
		bool is_known = map_get_pointer(comparison->known, finding);
		uint64_t key = is_known ? 0 : key_of(comparison, finding);
		struct list *same =
			key ? map_get_number(&waiting, hash_mix(key, finding->rule)) : NULL;

		if (!same || !same->count)
			continue;
		map_add_pointer(&comparison->spent, same->items[--same->count]);
		map_add_pointer(comparison->known, finding);
	}
	list_map_release(&waiting);
}

/* A further holder of an ID, a name or an address is a further fault. */
static bool is_clash(enum rule rule)
{
	switch (rule) {
	case RULE_ID_UNIQUE:
	case RULE_ID_SHARED:
	case RULE_LIB_NAME_UNIQUE:
	case RULE_APC_ADDRESS_UNIQUE:
	case RULE_APC_PROFINET_NAME_UNIQUE:
	case RULE_APC_IO_OVERLAP:
	case RULE_MTP_REFID_UNIQUE:
		return true;
	default:
		return false;
	}
}

/* The object that a copy would bring the fault with: an attribute counts as a part of one. */
static const struct xml_node *carrier_of(const struct finding *finding)
{
	const struct xml_node *node =
		is_in_caex(finding) && !is_clash(finding->rule) ? finding->node : NULL;

	while (node && (!caex_is_object(node->kind) || node->kind == CAEX_ATTRIBUTE))
		node = node->parent;
	return node;
}

/* What is wrong, and where in its carrier. */
static uint64_t fault_key(const struct finding *finding, const struct xml_node *carrier)
{
	uint64_t key = hash_mix(wording_of(finding), carrier->kind);

	for (const struct xml_node *node = finding->node; node != carrier; node = node->parent)
		key = hash_mix(key, hash_string(text_or(xml_attr(node, "Name"), "")));
	return key;
}

static uint64_t exact_key(struct comparison *comparison, uint64_t fault,
			  const struct xml_node *carrier)
{
	return hash_mix(fault, content_digest(&comparison->digests, carrier));
}

static void note_original(struct comparison *comparison, const struct finding *finding)
{
	const struct xml_node *carrier = carrier_of(finding);

	if (!carrier)
		return;

	uint64_t fault = fault_key(finding, carrier), exact = exact_key(comparison, fault, carrier);

	if (map_get_number(&comparison->originals, exact))
		return;
	list_map_add(&comparison->originals, exact, carrier);
	list_map_add(&comparison->originals, fault, carrier);
}

static bool resembles_any(struct comparison *comparison, const struct xml_node *node,
			  const struct list *originals)
{
	SCOPED(features) own = { 0 };

	features_collect(&own, &comparison->digests, node);
	for (size_t i = 0; i < originals->count && i < ORIGINALS_TRIED; i++) {
		SCOPED(features) other = { 0 };

		features_collect(&other, &comparison->digests, originals->items[i]);
		if (features_likeness(&own, &other) >= COPY_LIKENESS)
			return true;
	}
	return false;
}

static bool is_copied(struct comparison *comparison, const struct finding *finding)
{
	const struct xml_node *carrier = carrier_of(finding);

	if (!carrier || matching_pair_of(&comparison->matching, carrier))
		return false;

	uint64_t fault = fault_key(finding, carrier);
	const struct list *originals = map_get_number(&comparison->originals, fault);

	return originals &&
	       (map_get_number(&comparison->originals, exact_key(comparison, fault, carrier)) ||
		resembles_any(comparison, carrier, originals));
}

void baseline_find_known(struct checked old, struct checked new, struct map *known)
{
	struct comparison comparison = { .old = old, .new = new, .known = known };

	if (old.project->root->version && new.project->root->version)
		matching_run(&comparison.matching, old.project, new.project, true);
	pair_findings(&comparison, by_place_and_wording);
	pair_findings(&comparison, by_owner_and_wording);
	pair_findings(&comparison, by_place);
	list_each (const struct finding, finding, &old.checker->findings)
		note_original(&comparison, finding);
	list_each (const struct finding, finding, &new.checker->findings)
		if (!map_get_pointer(known, finding) && is_copied(&comparison, finding))
			map_add_pointer(known, finding);
	matching_release(&comparison.matching);
	map_release(&comparison.spent);
	list_map_release(&comparison.originals);
	map_release(&comparison.digests);
}

/* Deciding where the parts go that a side has moved. */
#include "moves.h"

#include "merge_claims.h"

static const char *side_name(enum version version)
{
	return version == IN_OURS ? "ours" : "theirs";
}

static enum version other_side(enum version version)
{
	return version == IN_OURS ? IN_THEIRS : IN_OURS;
}

static struct store *store_in(const struct moves *moves, enum version version)
{
	return moves->trees[version]->project->store;
}

/* The root is the same document under any name, and is left to the packing. */
static void list_parts(struct moves *moves, enum version version, struct list *files)
{
	struct tree *tree = moves->trees[version];

	list_each (struct part, part, store_parts(store_in(moves, version))) {
		if (part == tree->project->root->part)
			continue;

		struct file *file = arena_alloc(&moves->arena, sizeof(*file));

		*file = (struct file){ tree, part, part->path, NULL };
		list_add(files, file);
	}
}

/* A part that a side has moved and edited may lack a partner, but both may have moved it. */
static const char *path_on_side(const struct file *base, const struct file *as_other_has_it,
				const struct map *newcomers)
{
	const struct file *other = as_other_has_it->partner;

	if (base->partner)
		return base->partner->path;
	return other && map_get(newcomers, other->path) ? other->path : NULL;
}

static void note_newcomers(const struct list *files, struct map *newcomers)
{
	list_each (const struct file, file, files)
		if (!file->partner)
			map_put(newcomers, file->path, file);
}

static bool has_moved(const struct move *move, enum version version)
{
	return move->paths[version] && !text_equal(move->paths[version], move->paths[IN_BASE]);
}

static void add_move(struct moves *moves, struct move move, bool is_guess)
{
	enum version winner = moves->winner, loser = other_side(winner);
	enum version mover = has_moved(&move, winner) ? winner : loser;

	if (!has_moved(&move, mover))
		return;
	/* Where the loser has removed it, the winner's part is to count as a new one. */
	move.target = move.paths[loser] ? move.paths[mover] : NULL;
	if (!move.paths[other_side(mover)])
		move.conflict = arena_printf(&moves->arena, "removed by %s, moved by %s",
					     side_name(other_side(mover)), side_name(mover));
	else if (has_moved(&move, loser) && !text_equal(move.paths[loser], move.target))
		move.conflict = "moved on both sides";
	else if (is_guess && !has_moved(&move, other_side(mover)))
		move.doubt = arena_printf(&moves->arena,
					  "it is not certain that %s has moved it to '%s'",
					  side_name(mover), move.paths[mover]);
	if (move.doubt)
		move.target = NULL;

	struct move *kept = arena_alloc(&moves->arena, sizeof(*kept));

	*kept = move;
	list_add(&moves->all, kept);
}

static int find_moves(struct moves *moves, struct diag *why)
{
	SCOPED(sides) ours = { 0 };
	SCOPED(sides) theirs = { 0 };
	SCOPED(map) our_newcomers = { 0 };
	SCOPED(map) their_newcomers = { 0 };
	SCOPED(map) guessed = { 0 };

	list_parts(moves, IN_BASE, &ours.old);
	list_parts(moves, IN_OURS, &ours.new);
	list_parts(moves, IN_BASE, &theirs.old);
	list_parts(moves, IN_THEIRS, &theirs.new);
	if (files_match(&ours, why) || files_match(&theirs, why) ||
	    files_find_guesses(&ours, &guessed, why) ||
	    files_find_guesses(&theirs, &guessed, why) ||
	    files_follow_references(&ours, &guessed, why) ||
	    files_follow_references(&theirs, &guessed, why))
		return -why->code;
	note_newcomers(&ours.new, &our_newcomers);
	note_newcomers(&theirs.new, &their_newcomers);
	for (size_t i = 0; i < ours.old.count; i++) {
		const struct file *to_ours = ours.old.items[i], *to_theirs = theirs.old.items[i];

		add_move(moves,
			 (struct move){
				 .paths = { to_ours->path,
					    path_on_side(to_ours, to_theirs, &our_newcomers),
					    path_on_side(to_theirs, to_ours, &their_newcomers) } },
			 map_get_pointer(&guessed, to_ours) ||
				 map_get_pointer(&guessed, to_theirs));
	}
	return 0;
}

static bool is_same_on_both_sides(const struct moves *moves, const char *path)
{
	struct store *ours = store_in(moves, IN_OURS), *theirs = store_in(moves, IN_THEIRS);
	struct part *our_part = store_part_at(ours, path),
		    *their_part = store_part_at(theirs, path);
	SCOPED(buffer) our_bytes = { 0 };
	SCOPED(buffer) their_bytes = { 0 };
	struct diag why;

	return our_part && their_part && store_read(ours, our_part, &our_bytes, &why) == 0 &&
	       store_read(theirs, their_part, &their_bytes, &why) == 0 &&
	       buffer_equals(&our_bytes, &their_bytes);
}

/*
 * A move to where the winner has something new is taken back. Any other that is hindered is left
 * to be merged as a removal and an addition.
 */
static void give_way(struct moves *moves, struct move *move, enum version version,
		     const char *rival)
{
	bool is_taken_back = version == moves->winner && !move->conflict &&
			     !store_part_at(store_in(moves, IN_BASE), rival) &&
			     !is_same_on_both_sides(moves, move->target);

	move->target = is_taken_back ? move->paths[IN_BASE] : NULL;
	if (is_taken_back)
		move->conflict =
			arena_printf(&moves->arena, "moved by %s to where %s has '%s'",
				     side_name(other_side(version)), side_name(version), rival);
}

static void claim_staying_paths(const struct moves *moves, enum version version,
				struct claims *claims)
{
	SCOPED(map) leaving = { 0 };

	list_each (const struct move, move, &moves->all)
		if (move_is_due(move, version))
			map_put(&leaving, move->paths[version], move);
	list_each (const struct part, part, store_parts(store_in(moves, version)))
		if (!map_get(&leaving, part->path))
			claims_add(claims, part->path);
}

/* Returns whether all moves that the version lacks could be made in it. */
static bool fit_into(struct moves *moves, enum version version)
{
	SCOPED(claims) claims = { 0 };
	bool all_fit = true;

	claim_staying_paths(moves, version, &claims);
	list_each (struct move, move, &moves->all) {
		if (!move_is_due(move, version))
			continue;

		const char *rival = claims_rival(&claims, move->target);

		if (rival)
			give_way(moves, move, version, rival);
		else
			claims_add(&claims, move->target);
		all_fit &= !rival;
	}
	return all_fit;
}

int moves_plan(struct moves *moves, struct diag *why)
{
	for (enum version version = 0; version < VERSION_COUNT; version++)
		if (!moves->trees[version] || !store_is_container(store_in(moves, version)))
			return 0;

	int err = find_moves(moves, why);

	/* A part that stays after all may be in the way of another. */
	for (bool all_fit = !moves->all.count; !err && !all_fit;)
		all_fit = fit_into(moves, moves->winner) &&
			  fit_into(moves, other_side(moves->winner)) && fit_into(moves, IN_BASE);
	return err;
}

static const char *tree_path(struct arena *arena, const struct moves *moves,
			     const struct move *move, const char *path)
{
	const struct document *document =
		store_part_at(store_in(moves, IN_BASE), move->paths[IN_BASE])->user;

	return path ? arena_printf(arena, "%s/%s",
				   document && document->version ? "@documents" : "@files", path)
		    : NULL;
}

static void report_doubts(const struct moves *moves, struct merge *merge)
{
	SCOPED(map) doubts = { 0 };

	list_each (const struct move, move, &moves->all)
		if (move->doubt)
			map_put(&doubts,
				tree_path(&merge->arena, moves, move, move->paths[IN_BASE]),
				move->doubt);
	list_each (struct conflict, conflict, &merge->conflicts) {
		const char *doubt = map_get(&doubts, conflict->path);

		if (doubt)
			conflict->reason =
				arena_printf(&merge->arena, "%s; %s", conflict->reason, doubt);
	}
}

void moves_report(const struct moves *moves, struct merge *merge)
{
	report_doubts(moves, merge);
	list_each (const struct move, move, &moves->all) {
		const char *paths[VERSION_COUNT];

		if (!move->conflict)
			continue;
		for (enum version version = 0; version < VERSION_COUNT; version++)
			paths[version] =
				tree_path(&merge->arena, moves, move, move->paths[version]);

		struct conflict *conflict = arena_alloc(&merge->arena, sizeof(*conflict));

		*conflict = (struct conflict){
			.path = text_or(paths[moves->winner], paths[other_side(moves->winner)]),
			.reason = arena_string(&merge->arena, move->conflict),
			.base.text = paths[IN_BASE],
			.sides = { { paths[IN_OURS], NULL }, { paths[IN_THEIRS], NULL } },
		};
		list_add(&merge->conflicts, conflict);
	}
}

void moves_release(struct moves *moves)
{
	list_release(&moves->all);
	arena_release(&moves->arena);
}

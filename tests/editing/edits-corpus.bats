#!/usr/bin/env bats
# Real hierarchies, copied with cp -r into new projects.
# shellcheck disable=SC2154

load ../helpers/common

# Of each source in the corpus, the largest valid file under 48 KiB with one or two hierarchies.
selection() {
	local folder file
	for folder in "$corpus"/*/; do
		while IFS= read -r file; do
			grep -q '<InternalElement' "$file" || continue
			(($(grep -c '<InstanceHierarchy' "$file") <= 2)) || continue
			xmllint --noout --nonet --schema "$(schema_of "$file" 2>/dev/null)" "$file" \
				2>/dev/null || continue
			echo "$file"
			break
		done < <(find "$folder" -name '*.aml' -size -48k -printf '%s %p\n' | sort -nr | cut -d ' ' -f 2-)
	done
}

@test "a hierarchy copied from an export into a new project has the same dump" {
	need_corpus
	need_schemas
	selection >projects
	quietly xargs -d '\n' -n 3 -P 2 -a projects "$repository/tests/corpus/copy" >results 3>&-
	(($(grep -c ^copied results) >= 5))
}

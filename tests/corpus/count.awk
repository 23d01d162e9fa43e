# Counts elements, attributes, interfaces and links in a tree. The input is, for each document,
# the line "document" and then that of find -printf '%y%Y\t%P\t%l\n'.
BEGIN { FS = "\t" }
$0 == "document" { document++; next }
{ depth = split($2, names, "/"); name = names[depth] }

name == ".meta" || name ~ /\.(class|logic|file|interface\.d|role\.d)$/ { next }
name ~ /\.link$/ { links++; next }
name ~ /\.interface$/ { interfaces++; next }

# An attribute is a file, a .d folder, both of them, or a symlink to either.
$1 ~ /f$/ || name ~ /\.d$/ || $3 ~ /\.d$/ {
	path = $2
	sub(/\.d$/, "", path)
	if (!seen[document, path]++)
		attributes++
	next
}

# Above the elements stand hierarchies, or library folders and libraries.
depth > ($2 ~ /^@/ ? 2 : 1) { elements++ }

END { print elements + 0, attributes + 0, interfaces + 0, links + 0 }

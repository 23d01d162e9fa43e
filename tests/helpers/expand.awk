# Writes the projects of a table of cases (see rules.bash) to N/faulty and N/twin, their paths to
# "projects", and each case's rule and message to "expected".

function define(short, tag, words) {
	tags[short] = tag
	meanings[short] = words
}

BEGIN {
	define("IH", "InstanceHierarchy", "Name")
	define("IE", "InternalElement", "Name RefBaseSystemUnitPath")
	define("EI", "ExternalInterface", "Name RefBaseClassPath")
	define("AT", "Attribute", "Name RefAttributeType")
	define("IL", "InternalLink", "RefPartnerSideA RefPartnerSideB")
	define("RR", "RoleRequirements", "RefBaseRoleClassPath")
	define("SR", "SupportedRoleClass", "RefRoleClassPath")
	define("MAP", "AttributeNameMapping", "SystemUnitAttributeName RoleAttributeName")
	define("REF", "ExternalReference", "Alias Path")
	define("ICL", "InterfaceClassLib", "Name")
	define("IC", "InterfaceClass", "Name RefBaseClassPath")
	define("RCL", "RoleClassLib", "Name")
	define("RC", "RoleClass", "Name RefBaseClassPath")
	define("SCL", "SystemUnitClassLib", "Name")
	define("SC", "SystemUnitClass", "Name RefBaseClassPath")
	define("ATL", "AttributeTypeLib", "Name")
	define("ATC", "AttributeType", "Name RefAttributeType")
	define("REL", "Relationship", "Type Target")
	define("TYPE", "Default", "Extension ContentType")
	prefixes["R"] = "AutomationMLBaseRoleClassLib/AutomationMLBaseRole"
	prefixes["I"] = "AutomationMLInterfaceClassLib/AutomationMLBaseInterface"
	prefixes["T"] = "AutomationMLBaseAttributeTypeLib"
	prefixes["CR"] = "CommunicationRoleClassLib"
	prefixes["CI"] = "CommunicationInterfaceClassLib"
	prefixes["AMLX"] = "http://schemas.automationml.org/container/relationship"
	header[2] = "<CAEXFile SchemaVersion='2.15' FileName='plant.aml'>"
	header[3] = "<CAEXFile xmlns='http://www.dke.de/CAEX' SchemaVersion='3.0' FileName='plant.aml'>"
	writer = "<SourceDocumentInformation OriginName='test' OriginID='test' OriginVersion='1'" \
		" LastWritingDateTime='2024-01-01T00:00:00Z'/>"
}

# The text with one side, 1 or 2, of each {{faulty|twin}}.
function choose(text, side,    start, end, both) {
	while ((start = index(text, "{{"))) {
		end = start + index(substr(text, start), "}}") - 1
		split(substr(text, start + 2, end - start - 2), both, "|")
		text = substr(text, 1, start - 1) both[side] substr(text, end + 2)
	}
	return text
}

function in_full(word,    alias, slash) {
	alias = substr(word, 1, index(word, "@"))
	word = substr(word, length(alias) + 1)
	slash = index(word "/", "/")
	if (substr(word, 1, slash - 1) in prefixes)
		word = prefixes[substr(word, 1, slash - 1)] substr(word, slash)
	return alias word
}

# `inside` is what stands between the angle brackets. An open tag goes on the stack.
function expand_tag(inside,    empty, given, words, count, names, used, i, tag, out, value) {
	if (inside ~ /^\//)
		return "</" stack[depth--] ">"
	empty = sub(/\/$/, "", inside)
	if (match(inside, /[ \t\n][A-Za-z:]+="/)) {
		given = substr(inside, RSTART)
		inside = substr(inside, 1, RSTART - 1)
	}
	count = split(inside, words, " ")
	tag = words[1] in tags ? tags[words[1]] : words[1]
	split(meanings[words[1]], names, " ")
	for (i = 2; i <= count; i++) {
		if (words[i] ~ /^=/)
			value = "<Value>" substr(words[i], 2) "</Value>"
		else
			out = out " " names[++used] "='" in_full(words[i]) "'"
	}
	if (words[1] ~ /^(IE|EI)$/ && given !~ / ID=/)
		out = out " ID='" words[2] "'"
	if (words[1] == "IL")
		out = out " Name='link'"
	if (!empty)
		stack[++depth] = tag
	return "<" tag out given ">" value (empty ? "</" tag ">" : "")
}

function expand(text,    out, before, inside) {
	depth = 0
	while (match(text, /<[^<>]*>/)) {
		before = substr(text, 1, RSTART - 1)
		inside = substr(text, RSTART + 1, RLENGTH - 2)
		text = substr(text, RSTART + RLENGTH)
		out = out before expand_tag(inside)
	}
	for (out = out text; depth; depth--)
		out = out "</" stack[depth] ">"
	return out
}

# The writer goes after the file's own header, and before all else.
function as_caex(xml, options) {
	if (options ~ / 2\.15/)
		return header[2] xml "</CAEXFile>"
	if (!sub(/<\/SuperiorStandardVersion>/, "&" writer, xml))
		xml = writer xml
	return header[3] xml "</CAEXFile>"
}

function write_file(folder, text,    options, words, xml, path) {
	options = substr(text, 1, index(text, "\n") - 1)
	split(options, words, " ")
	xml = expand(substr(text, length(options) + 2))
	path = folder "/" words[1]
	print (path ~ /\.aml$/ && options !~ / raw/ ? as_caex(xml, options) : xml) >path
	close(path)
}

function write_project(folder, text,    files, count, i, name) {
	count = split(text, files, "\n--- ")
	for (i = 1; i <= count; i++)
		write_file(folder, files[i] "\n")
	name = "plant.aml"
	if (match(files[1], / zip=[^ \n]+/)) {
		name = substr(files[1], RSTART + 5, RLENGTH - 5)
		system("cd " folder " && zip -qrX " name " .")
	}
	print folder "/" name >"projects"
}

function finish_case(    inner) {
	if (!number)
		return
	inner = body ~ /_rels/ ? "/_rels" : ""
	system("mkdir -p " number "/faulty" inner " " number "/twin" inner)
	write_project(number "/faulty", choose(body, 1))
	write_project(number "/twin", choose(body, 2))
}

/^@ / {
	finish_case()
	colon = index($0, ": ")
	rule = $2
	sub(/:$/, "", rule)
	print ++number "\t" rule "\t" substr($0, colon + 2) >"expected"
	body = "plant.aml" substr($0, length(rule) + 3, colon - length(rule) - 3)
	next
}

{ body = body "\n" $0 }

END { finish_case() }

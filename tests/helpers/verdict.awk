# Holds the findings (the second file) against what each case expects (the first). See rules.bash.

function complain(number, problem) {
	printf "case %d, %s: %s\n%s", number, rules[number], problem, findings[number]
	failed = 1
}

FNR == NR {
	rules[$1] = $2
	messages[$1] = $3
	count = $1
	next
}

match($0, /\[[a-z0-9-]+\]$/) {
	rule = substr($0, RSTART + 1, RLENGTH - 2)
	split($0, path, "/")
	number = path[1]
	broken[number, path[2], rule] = 1
	findings[number] = findings[number] "  " $0 "\n"
	if (path[2] == "faulty" && rule == rules[number] && index($0, messages[number]))
		tripped[number] = 1
	if (path[2] == "twin" && (rule == rules[number] || index($0, ": error: ")))
		complaints[number] = "the twin breaks " rule
}

END {
	for (key in broken) {
		split(key, part, SUBSEP)
		if (part[2] == "faulty" && part[3] != rules[part[1]] && !((part[1], "twin", part[3]) in broken))
			complaints[part[1]] = "the fault also breaks " part[3]
	}
	for (number = 1; number <= count; number++) {
		if (!(number in tripped))
			complain(number, "no finding says: " messages[number])
		else if (number in complaints)
			complain(number, complaints[number])
	}
	exit failed || !count
}

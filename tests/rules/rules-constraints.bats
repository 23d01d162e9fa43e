#!/usr/bin/env bats
# Constraints hold a value against others as its data type says.

load ../helpers/common
load ../helpers/rules

# cases SCALE BOUND MESSAGE: a case for each line of stdin, which is "type limit bad good".
cases() {
	local type limit bad good
	while read -r type limit bad good; do
		echo "@ value-constraint: $3"
		echo "<IH P><IE A><AT V AttributeDataType=\"xs:$type\"><Value>{{$bad|$good}}</>"
		echo "<Constraint Name=\"C\"><$1ScaledType><Required$2>$limit</>"
	done
}

# A limit, another value, and the limit in another spelling. The other value is the greater.
ordered='float 0.3 0.30000004 0.300000012
double 0.7 0.7000000000000001 0.70000000000000001
decimal 0.7 0.70000000000000001 +.70
integer 90071992547409920000 90071992547409920001 090071992547409920000
boolean false true 0
date 2024-03-01Z 2024-03-02Z 2024-03-01+00:00
dateTime 2024-03-01T08:00:00Z 2024-03-01T07:30:00-01:00 2024-03-01T09:00:00.0+01:00
time 08:00:00 08:00:00.001 08:00:00.000
duration PT1H PT3601S PT60M'

unordered='string 1 01 1
string 1.0 1 1.0
token on On &#9;on&#10;
hexBinary 0A 0B 0a
base64Binary YWI= YWM= Y W I ='

@test "a maximum" {
	cases Ordinal MaxValue 'above the maximum' <<<"$ordered" | judge
	cases Ordinal MaxValue 'not a number' <<<'double 1e3 NaN 1000' | judge
}

@test "a minimum" {
	awk '{ print $1, $3, $4, $3 }' <<<"$ordered" | cases Ordinal MinValue 'below the minimum' | judge
	cases Ordinal MinValue 'below the minimum' <<<'double 0.3 0.2999999999999999 0.29999999999999999' | judge
}

@test "a required value" {
	cases Ordinal Value 'not the required' <<<"$ordered"$'\n'"$unordered" | judge
}

@test "allowed values" {
	cases Nominal Value 'not one of' <<<"$ordered"$'\n'"$unordered" | judge
}

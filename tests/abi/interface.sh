# shellcheck shell=bash
# Describes the public interface, and compares two descriptions. The lists run in the checkout's root.

# No struct is public, so GCC is told to describe none. abidw's --drop-private-types would keep
# those of any private header that is named like a public one.
# shellcheck disable=SC2034 # Whoever builds the library uses it.
debug_flags=(-g -femit-struct-debug-detailed=none)

# describe_binary LIBRARY says nothing of the machine that built it.
describe_binary() {
    abidw --exported-interfaces-only --drop-undefined-syms --no-elf-needed --no-architecture \
        --no-corpus-path --no-comp-dir-path --no-show-locs --short-locs --no-parameter-names \
        --type-id-style hash "$1"
}

# keeps_binary BEFORE NOW. By default abidiff overlooks what only breaks a host's source, such as
# a lost const.
keeps_binary() {
    abidiff --no-default-suppression --no-added-syms --harmless "$1" "$2"
}

# keeps_names BEFORE NOW
keeps_names() {
    awk 'FILENAME == ARGV[1] { now[$0]; next }
        !($0 in now) { print "Removed or changed: " $0; lost = 1 }
        END { exit lost }' "$2" "$1"
}

# The headers give each constant its value outright.
list_constants() {
    cat include/dc/*.h | gcc -E -P -I include -x c - | grep -oE '\bDC_[A-Z0-9_]+( = [^,}]+)?' |
        awk '$2 != "=" { print "no value is given for " $1 >"/dev/stderr"; exit 1 }
            { print "constant", $0 }'
}

# The test docs/options.sh ties that page to the library's tables.
list_options() {
    awk -F ' *[|] *' '
        /^## / { table = tolower(substr($0, 4)); sub(/s$/, "", table) }
        /^[|] `/ {
            gsub(/`/, "", $2)
            print table, $2
            count = NF > 4 && $4 ~ /, / ? split($4, choices, ", ") : 0
            for (i = 1; i <= count; i++) print table, $2, "=", choices[i]
        }' docs/options.md
}

# Those that a toolkit lists, as a host can ask for no others. A family's own go under its folder,
# as several may share a name.
list_methods_and_parts() {
    find lib -name '*.c' -exec awk '
        /^(static )?const (method|part) [a-z0-9_]+ =/ {
            kind = $1 == "static" ? $3 : $2
            symbol = $1 == "static" ? FILENAME " " $4 : $3
        }
        kind && match($0, /[.]name = "[^"]*"/) {
            split(FILENAME, folders, "/")
            family = folders[2] == "problems" ? folders[3] : "generic"
            if (family == "covering") family = "location" # as the baseline has it
            entries[symbol] = kind " " family " " substr($0, RSTART + 9, RLENGTH - 10)
            kind = ""
        }
        /;$/ { kind = "" }
        /^(static )?const (method|part) [*]const [a-z_]+[[]/, /;$/ {
            count = split($0, words, /[^a-z0-9_]+/)
            for (i = 1; i <= count; i++) listed[words[i]] = listed[FILENAME " " words[i]] = 1
        }
        END { for (symbol in entries) if (symbol in listed) print entries[symbol] }' {} +
}

# list_flags DCSOLVE
list_flags() {
    "$1" --help | grep -oE '^  (-[a-z-]+(, )?)+' | grep -oE -- '-[a-z-]+' | sed 's/^/flag /'
}

# list_names DCSOLVE
list_names() {
    {
        list_constants
        list_options
        list_methods_and_parts
        list_flags "$1"
    } | LC_ALL=C sort -u
}

#!/usr/bin/env bash
# Prints the third-party notices for a build (linux-x64 or win-x64), from the NuGet packages that went into it.
set -euo pipefail
cd "$(dirname "$0")/.."

system=$1
restored=(artifacts/build/obj/Ussr.{Cli,Plugin,Ui,Studio}/project.assets.json)
store=$(sed -n 's/.*"packagesPath": "\(.*\)".*/\1/p' "${restored[0]}")
never_shipped='illink|buildservices|angle|nativeassets\.(macos|webassembly)|^runtime\.'
case $system in
    win-x64) never_shipped+='|nativeassets\.linux' ;;
    *) never_shipped+='|nativeassets\.win32' ;;
esac
mapfile -t shipped < <(
    sed -n 's|^ *"path": "\([a-z0-9.-]*/[0-9][^"/]*\)".*|\1|p' "${restored[@]}" | grep -vE "$never_shipped" | sort -u)

heading() { printf '\n================================================================================\n%s\n\n' "$*"; }

# The element $2 of the manifest of package $1.
field() { sed -n "s|.*<$2\( [^>]*\)\?>\([^<]*\)</$2>.*|\2|p" "$store/$1"/*.nuspec | head -n 1; }

cat installer/notices.txt

heading "NuGet packages"
under_own_terms=()
for package in "${shipped[@]}"; do
    licence=$(field "$package" license)
    # Its terms have been read: the three-clause BSD licence, which asks only that its text goes along.
    if [[ $package == concentus/* ]]; then
        under_own_terms+=("$(field "$package" id) ${package#*/}")
        continue
    fi
    if [ "$licence" != MIT ] && ! grep -qs 'Permission is hereby granted, free of' "$store/$package/$licence"; then
        echo "notices.sh: $package is not under the MIT licence: read its terms, and add them here" >&2
        exit 1
    fi
    owner=$(field "$package" copyright)
    echo "$(field "$package" id) ${package#*/}: ${owner:-Copyright (c) $(field "$package" authors)}"
done
printf '\nEach is under the MIT licence:\n\n'
sed -n '/^Permission/,$p' LICENSE
printf '\n%s is under a BSD licence, which is printed below.\n' "${under_own_terms[@]}"

# Many packages carry the same texts.
declare -A printed
for package in "${shipped[@]}"; do
    while read -r text; do
        sum=$(tr -d '\r' <"$text" | sha256sum)
        [ -z "${printed[$sum]:-}" ] || continue
        printed[$sum]=1
        heading "$(field "$package" id): $(basename "$text")"
        tr -d '\r' <"$text"
    done < <(find "$store/$package" -maxdepth 1 -type f \( -iname 'licen*' -o -iname '*notices*' \) | sort)
done

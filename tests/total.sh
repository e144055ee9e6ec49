#!/usr/bin/env bash
# Adds up what run.sh found in some areas, and shows the output of those in which a test failed or was skipped.
# A skipped test says what to install for it. With USSR_FAIL_SKIPS set, it fails the run.
set -uo pipefail
cd "$(dirname "$0")/../artifacts/test-results" || exit 1

passed=0 failed=0 skipped=0 status=0
count() { grep -o -m 1 " $1=\"[0-9]*\"" "$area.xml" | head -n 1 | tr -dc 0-9; }

for area in "$@"; do
    if [ ! -s "$area.xml" ]; then
        cat "$area.log"
        echo "The $area tests ended without a result." >&2
        status=1
        continue
    fi
    passed=$((passed + $(count passed)))
    failed=$((failed + $(count failed)))
    skipped=$((skipped + $(count skipped)))
    if ! grep -qsx passed "$area.verdict"; then
        cat "$area.log"
        status=1
    elif [ "$(count skipped)" -gt 0 ]; then
        cat "$area.log"
    fi
done

if [ $skipped -gt 0 ] && [ -n "${USSR_FAIL_SKIPS:-}" ]; then
    echo "Tests were skipped, and here every one must run." >&2
    status=1
fi
echo "$passed passed, $failed failed, $skipped skipped"
exit $status

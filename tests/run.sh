#!/usr/bin/env bash
# Runs the built tests of the areas named, and adds up the results. "./build.sh test" builds first and calls this.
# With --quick before the areas, it leaves out the tests that are marked [Slow].
# A skipped test is shown with what to install for it. With USSR_FAIL_SKIPS set, it fails the run.
set -uo pipefail
cd "$(dirname "$0")/.."
mkdir -p artifacts/test-results

options=(-noLogo -trait- Speed=Long) player_script=test
if [ "${1:-}" = --quick ]; then
    options+=(-trait- Speed=Slow)
    player_script=test:quick
    shift
fi

passed=0 failed=0 skipped=0 status=0
count() { grep -o -m 1 " $1=\"[0-9]*\"" "$results" | head -n 1 | tr -dc 0-9; }

run_area() {
    if [ "$1" != Player ]; then
        dotnet "artifacts/build/bin/Ussr.$1.Tests/release/Ussr.$1.Tests.dll" "${options[@]}" -xml "$results"
    elif player/run.sh --check-tools; then
        player/run.sh $player_script
    else
        echo "So all of the player's tests are skipped."
        echo '<assembly passed="0" failed="0" skipped="1" />' >"$results"
    fi
}

for area in "$@"; do
    results=artifacts/test-results/$area.xml
    rm -f "$results"
    run_area "$area" || status=1
    if [ -s "$results" ]; then
        passed=$((passed + $(count passed)))
        failed=$((failed + $(count failed)))
        skipped=$((skipped + $(count skipped)))
    else
        echo "The $area tests ended without a result." >&2
        status=1
    fi
done

if [ $skipped -gt 0 ] && [ -n "${USSR_FAIL_SKIPS:-}" ]; then
    echo "Tests were skipped, and here every one must run." >&2
    status=1
fi
echo "$passed passed, $failed failed, $skipped skipped"
exit $status

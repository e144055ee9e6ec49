#!/usr/bin/env bash
# Runs the built tests of some areas, and leaves each one's output and results in artifacts/test-results.
# "./build.sh test" builds first and calls this, and then total.sh.
#
#   run.sh usual AREA...    all but the soaks, which are marked [Long]
#   run.sh quick AREA...    nor those marked [Slow]
#   run.sh long AREA...     the soaks alone
set -uo pipefail
cd "$(dirname "$0")/.."
results=artifacts/test-results
mkdir -p $results

player_script=test
case $1 in
    usual) filter=(-trait- Speed=Long) ;;
    quick) filter=(-trait- Speed=Long -trait- Speed=Slow) player_script=test:quick ;;
    long) filter=(-trait Speed=Long) ;;
esac
shift

run_area() {
    if [ "$1" != Player ]; then
        dotnet "artifacts/build/bin/Ussr.$1.Tests/release/Ussr.$1.Tests.dll" -noLogo -noColor "${filter[@]}" \
            -xml "$results/$1.xml"
    elif player/run.sh --check-tools; then
        player/run.sh $player_script
    else
        echo "So all of the player's tests are skipped."
        echo '<assembly passed="0" failed="0" skipped="1" />' >"$results/$1.xml"
    fi
}

for area in "$@"; do
    started=$SECONDS
    if run_area "$area" >"$results/$area.log" 2>&1; then verdict=passed; else verdict=failed; fi
    echo $verdict >"$results/$area.verdict"
    echo "The $area tests $verdict in $((SECONDS - started)) s"
done

#!/usr/bin/env bash
# Builds, tests and installs USSR. Run "./build.sh help" for the commands.
set -euo pipefail
caller=$PWD
cd "$(dirname "$0")"
export AVALONIA_TELEMETRY_OPTOUT=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

out=artifacts/linux-x64
binaries=$out/USSR.vst3/Contents/x86_64-linux

fail() { echo "build.sh: $*" >&2; exit 1; }

check_tools() {
    command -v dotnet >/dev/null || fail "the .NET 10 SDK is missing: see https://dot.net/download"
    dotnet --version >/dev/null 2>&1 || fail "the .NET SDK here is not version 10: see https://dot.net/download"
    [ "$command" = tool ] || command -v clang >/dev/null || command -v gcc >/dev/null ||
        fail "a C linker is missing: install clang or gcc (Debian: apt-get install gcc)"
}

# Compiles the project in folder $1 to native code, in artifacts/publish/$1.
publish() {
    echo "Building $1"
    dotnet publish "$1" -c Release -r linux-x64 -o "artifacts/publish/$1" -v quiet
}

# A host may have the old file mapped, so it is replaced and never overwritten.
place() { install -D -m 755 "artifacts/publish/$1" "$2"; }

build_cli() {
    build_player_if_possible
    publish cli
    place cli/ussr "$out/ussr"
}

build_plugin() {
    publish plugin
    place plugin/USSR.so "$binaries/USSR.so"
}

build_ui() {
    publish ui
    for library in UssrEditor.so libSkiaSharp.so libHarfBuzzSharp.so; do place "ui/$library" "$binaries/$library"; done
}

# It draws with the editors' libraries, which it finds in the bundle.
build_studio() {
    build_player_if_possible
    [ -f "$binaries/libSkiaSharp.so" ] || build_ui
    publish studio
    for file in ussr-studio libSDL3.so; do place "studio/$file" "$out/$file"; done
}

build_player() { player/run.sh build; }

# Ussr.Songs carries the page, for "ussr publish". Nothing else needs Node, so the build goes on without it.
build_player_if_possible() {
    [ -z "${player_tried:-}" ] || return 0
    player_tried=1
    if player/run.sh --check-tools 2>/dev/null; then
        build_player
    else
        echo "Node 20.19 or later is missing, so the player is not built, and \"ussr publish\" needs it."
    fi
}

build_all() {
    build_cli
    build_plugin
    build_ui
    build_studio
    echo "Built USSR.vst3, ussr and ussr-studio in $out"
}

usage() {
    cat <<'END'
./build.sh                    builds USSR.vst3, ussr and ussr-studio in artifacts/linux-x64
./build.sh PART               builds one part of that: cli, plugin, ui or studio
./build.sh player             builds artifacts/player/index.html, the player for browsers; it needs Node
./build.sh demo               encodes and remixes the built-in song
./build.sh test [AREA]...     builds, then runs the tests, or those of some areas (such as Dsp, for tests/Dsp.Tests)
./build.sh test quick         all but the slow tests: no real host, Wine, browser or packaging
./build.sh test long          the soaks, which the usual run leaves out
./build.sh install            into your VST3 folder and PATH; "uninstall" undoes it
./build.sh package            the release archives, the Windows installer and the .NET tool, in artifacts/packages
./build.sh tool               the .NET tool alone, which needs no native build
./build.sh bench [SONGS] [PART]...
                              quality and speed figures; SONGS has a folder of stems for each song,
                              and PART is quality, releases, masters, commands, fft, plugin, neighbours, growth
                              or studio
./build.sh bench player       the player's figures, in Chromium
END
}

run_demo() {
    build_cli
    "$out/ussr" demo -o artifacts/demo --force
    echo
    if player/run.sh --check-tools 2>/dev/null && build_player >/dev/null; then
        echo "To remix it as you listen, open this page in a browser, and drop artifacts/demo/mix.wav on it:"
        echo "  $PWD/artifacts/player/index.html"
    else
        echo "To remix it in a browser, install Node 20.19 or later and run ./build.sh player."
        echo "Then open artifacts/player/index.html, and drop artifacts/demo/mix.wav on it."
    fi
}

# Modules that throw on cue, for the tests that a fault never reaches a host. They are never shipped.
build_plugin_drill() {
    publish tests/Drills/Plugin
    place tests/Drills/Plugin/Ussr.PluginDrill.so artifacts/drills/plugin/USSR.vst3/Contents/x86_64-linux/USSR.so
}

build_editor_drill() {
    publish tests/Drills/Editor
    install -D -m 755 -t artifacts/drills/editor "$binaries"/*.so
    place tests/Drills/Editor/Ussr.EditorDrill.so artifacts/drills/editor/UssrEditor.so
}

# Without the cross-compiler, the tests that need this are skipped and say what to install.
build_arm64_codec() {
    command -v aarch64-linux-gnu-gcc >/dev/null || return 0
    echo "Building the codec for arm64"
    dotnet publish tests/PortableCodec -c Release -r linux-arm64 -o artifacts/publish/linux-arm64 -v quiet
}

build_packages() {
    local packages=all
    installer/package.sh --check-tools 2>/dev/null || packages=linux
    installer/package.sh $packages
}

# The builds that the tests of area $1 run against, in order.
needs_of() {
    case $1 in
        Cli | Evaluation) echo cli ;;
        Installer) echo cli plugin ui studio packages ;;
        Player) echo cli player_if_possible ;;
        Plugin) echo cli plugin ui plugin_drill ;;
        Processors) echo arm64_codec ;;
        Studio) echo cli ui studio ;;
        Ui) echo cli plugin ui editor_drill ;;
    esac
}

all_areas() { basename -s .Tests tests/*.Tests; echo Player; }

# The quick tests open no editor, and need no package.
is_needed_for_quick() { [[ " cli plugin plugin_drill player_if_possible " == *" $1 "* ]]; }

build_needs() {
    for part in $(for area in "$@"; do needs_of "$area"; done); do
        [ "$speed" != quick ] || is_needed_for_quick "$part" || continue
        [[ $built == *" $part "* ]] || "build_$part"
        built+="$part "
    done
}

build_tests() {
    build_player_if_possible
    echo "Building the tests"
    if [ $# -eq 0 ]; then
        dotnet build UssrPlugin.sln -c Release -v quiet
    else
        for area in "$@"; do [ "$area" = Player ] || dotnet build "tests/$area.Tests" -c Release -v quiet; done
    fi
}

# Builds only what the areas' tests run against. Those that need no more than the command only compute, so they run
# in the background, on the processor time that the other builds and the tests in hosts and browsers leave.
run_tests() {
    local speed=usual built=" " computing=() hosted=()
    if [[ ${1:-} =~ ^(quick|long)$ ]]; then
        speed=$1
        shift
    fi
    local areas=("$@")
    [ $# -gt 0 ] || mapfile -t areas < <(all_areas)
    for area in "${areas[@]}"; do
        [ -d "tests/$area.Tests" ] || [ "$area" = Player ] ||
            fail "there is no area $area. Choose from: quick long" $(all_areas)
        [ "$speed" != long ] || grep -rqsE '\bLong\]' --include='*.cs' "tests/$area.Tests" || continue
        if [[ $(needs_of "$area") =~ ^(cli)?$ ]]; then computing+=("$area"); else hosted+=("$area"); fi
    done
    rm -rf artifacts/test-results
    build_tests "$@"
    build_needs "${computing[@]}"
    # A job in the background would ignore Ctrl+C, which some tests send.
    (trap - INT QUIT; exec nice -n 19 tests/run.sh "$speed" "${computing[@]}") &
    trap 'kill $! 2>/dev/null || true' EXIT
    build_needs "${hosted[@]}"
    tests/run.sh "$speed" "${hosted[@]}"
    wait
    tests/total.sh "${computing[@]}" "${hosted[@]}"
}

run_player_bench() {
    build_cli
    build_player
    player/run.sh bench
}

run_bench() {
    local songs=../shared/songs
    build_cli
    build_plugin
    publish tests/Benchmarks
    # Two of the parts are also the names of folders here.
    if [ $# -gt 0 ] && [[ ! $1 =~ ^(plugin|studio)$ ]] && (cd "$caller" && [ -d "$1" ]); then
        songs=$(cd "$caller" && realpath "$1")
        shift
    elif [ ! -d $songs ]; then
        echo "No folder of songs was given, so the built-in song is used."
        songs=artifacts/bench
        "$out/ussr" demo -o $songs --force >/dev/null
    fi
    [[ $# -gt 0 && " $* " != *" studio "* ]] || build_studio
    artifacts/publish/tests/Benchmarks/Ussr.Benchmarks "$out" "$songs" "$@"
}

command=${1:-all}
shift || true
case $command in
    help | --help | -h) usage; exit ;;
    player) build_player; exit ;;
    uninstall) exec installer/linux/install.sh --uninstall ;;
esac
check_tools
case $command in
    all | cli | plugin | ui | studio) "build_$command" ;;
    demo) run_demo ;;
    test) run_tests "$@" ;;
    tool) installer/package.sh tool ;;
    bench) if [ "$*" = player ]; then run_player_bench; else run_bench "$@"; fi ;;
    install) build_all; installer/linux/install.sh "$out" ;;
    package) installer/package.sh --check-tools; build_player; build_all; installer/package.sh ;;
    *) usage >&2; exit 2 ;;
esac

#!/bin/sh
# Installs USSR for the present user, or removes it. It needs no root.
#
#   install.sh [--uninstall] [FOLDER]
#
# FOLDER holds USSR.vst3 and ussr. By default it is the folder of this script.
set -eu

fail() { echo "install.sh: $*" >&2; exit 1; }

usage() { sed -n '2,6s/^# \{0,1\}//p' "$0"; }

[ -n "${HOME:-}" ] || fail "HOME is not set"
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
bundle=$HOME/.vst3/USSR.vst3
command=$HOME/.local/bin/ussr
data=${XDG_DATA_HOME:-$HOME/.local/share}/ussr

check() {
    [ -d "$source/USSR.vst3" ] && [ -f "$source/ussr" ] || fail "$source does not hold USSR.vst3 and ussr"
    if [ -f "$source/SHA256SUMS" ]; then
        (cd "$source" && sha256sum --check --quiet SHA256SUMS >&2) || fail "the package is damaged: unpack it again"
    fi
    version=$("$source/ussr" --version) || fail "USSR cannot run here, so nothing was installed"
}

gather_data() {
    player=
    mkdir "$data.new"
    cp "$here/install.sh" "$data.new"
    if [ -d "$source/Reaper" ]; then
        cp -R "$source/Reaper" "$source/Ardour" "$source/docs" "$source"/*.txt "$data.new"
        player=$source/player
    elif [ -d "$here/../reaper" ]; then # A checkout.
        cp -R "$here/../reaper" "$data.new/Reaper"
        cp -R "$here/../ardour" "$data.new/Ardour"
        cp -R "$here/../../docs" "$data.new"
        player=$here/../../artifacts/player
    fi
    [ ! -d "$player" ] || cp -R "$player" "$data.new"
}

remove_unfinished() { rm -rf "$bundle.new" "$command.new" "$data.new"; }

# Everything is copied before anything is replaced, so a full disk leaves the old version working. No file is written
# over, since a running host may have it mapped.
install_all() {
    check
    remove_unfinished
    trap remove_unfinished EXIT
    mkdir -p "${bundle%/*}" "${command%/*}" "${data%/*}"
    cp -R "$source/USSR.vst3" "$bundle.new"
    cp "$source/ussr" "$command.new"
    gather_data
    for target in "$bundle" "$command" "$data"; do
        rm -rf "$target"
        mv "$target.new" "$target"
    done

    echo "Installed USSR $version. Rescan the plugins in your host."
    printf '  %s\n' "$bundle" "$command" "$data (actions for Reaper and Ardour, and the manual)"
    [ ! -d "$data/player" ] || echo "  $data/player/index.html (the player, for a browser)"
    case :$PATH: in
        *:"${command%/*}":*) ;;
        *) echo "To run ussr by its name, add ${command%/*} to your PATH." ;;
    esac
}

uninstall_all() {
    rm -rf "$bundle" "$command" "$data"
    echo "Removed USSR."
}

action=install_all source=$here
for argument; do
    case $argument in
        --uninstall) action=uninstall_all ;;
        -h | --help) usage; exit ;;
        -*) usage >&2; exit 2 ;;
        *) source=$argument ;;
    esac
done
$action

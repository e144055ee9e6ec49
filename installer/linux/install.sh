#!/bin/sh
# Installs USSR for the present user, or removes it. It needs no root.
#
#   install.sh [--uninstall] [FOLDER]
#
# FOLDER holds USSR.vst3, ussr and ussr-studio. By default it is the folder of this script.
set -eu

fail() { echo "install.sh: $*" >&2; exit 1; }

usage() { sed -n '2,6s/^# \{0,1\}//p' "$0"; }

[ -n "${HOME:-}" ] || fail "HOME is not set"
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
bundle=$HOME/.vst3/USSR.vst3
command=$HOME/.local/bin/ussr
data=${XDG_DATA_HOME:-$HOME/.local/share}/ussr
studio=$HOME/.local/bin/ussr-studio
entry=${data%/*}/applications/ussr-studio.desktop

check() {
    [ -d "$source/USSR.vst3" ] && [ -f "$source/ussr" ] && [ -f "$source/ussr-studio" ] ||
        fail "$source does not hold USSR.vst3, ussr and ussr-studio"
    if [ -f "$source/SHA256SUMS" ]; then
        (cd "$source" && sha256sum --check --quiet SHA256SUMS >&2) || fail "the package is damaged: unpack it again"
    fi
    version=$("$source/ussr" --version) || fail "USSR cannot run here, so nothing was installed"
}

gather_data() {
    player=
    mkdir "$data.new"
    cp "$here/install.sh" "$source/ussr-studio" "$source/libSDL3.so" "$data.new"
    if [ -d "$source/Reaper" ]; then
        cp -R "$source/Reaper" "$source/Ardour" "$source/docs" "$source"/*.txt "$source"/*.svg "$data.new"
        player=$source/player
    elif [ -d "$here/../reaper" ]; then # A checkout.
        cp -R "$here/../reaper" "$data.new/Reaper"
        cp -R "$here/../ardour" "$data.new/Ardour"
        cp -R "$here/../../docs" "$data.new"
        cp "$here/../../studio/Theme/icon.svg" "$data.new/ussr-studio.svg"
        player=$here/../../artifacts/player
    fi
    [ ! -d "$player" ] || cp -R "$player" "$data.new"
}

# A menu unescapes the command twice: once as a value, and once as a shell would.
write_menu_entry() {
    cat <<END
[Desktop Entry]
Type=Application
Name=USSR Studio
Comment=Release songs that listeners can remix
Exec="$(printf %s "$data/ussr-studio" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')" %F
Icon=$(printf %s "$data/ussr-studio.svg" | sed 's/\\/\\\\/g')
Categories=AudioVideo;Audio;
StartupWMClass=ussr-studio
END
}

remove_unfinished() { rm -rf "$bundle.new" "$command.new" "$data.new" "$studio.new" "$entry.new"; }

# Everything is copied before anything is replaced, so a full disk leaves the old version working. No file is written
# over, since a running host may have it mapped.
install_all() {
    check
    remove_unfinished
    trap remove_unfinished EXIT
    mkdir -p "${bundle%/*}" "${command%/*}" "${entry%/*}"
    cp -R "$source/USSR.vst3" "$bundle.new"
    cp "$source/ussr" "$command.new"
    gather_data
    ln -s "$data/ussr-studio" "$studio.new"
    write_menu_entry >"$entry.new"
    for target in "$bundle" "$command" "$data" "$studio" "$entry"; do
        rm -rf "$target"
        mv "$target.new" "$target"
    done

    echo "Installed USSR $version. Rescan the plugins in your host."
    printf '  %s\n' "$bundle" "$command" "$studio (USSR Studio, which is also in your menu)" \
        "$data (actions for Reaper and Ardour, and the manual)"
    [ ! -d "$data/player" ] || echo "  $data/player/index.html (the player, for a browser)"
    case :$PATH: in
        *:"${command%/*}":*) ;;
        *) echo "To run ussr by its name, add ${command%/*} to your PATH." ;;
    esac
}

uninstall_all() {
    rm -rf "$bundle" "$command" "$data" "$studio" "$entry"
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

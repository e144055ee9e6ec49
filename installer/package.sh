#!/usr/bin/env bash
# Makes the release packages in artifacts/packages. "./build.sh package" runs it after the Linux build.
#
#   package.sh                  the Linux archive, the libraries and the .NET tool, then the Windows zip and installer
#   package.sh linux            all but those for Windows
#   package.sh tool             the .NET tool alone, which needs no native build
#   package.sh --check-tools    succeeds if the tools for the Windows packages are installed
set -euo pipefail
cd "$(dirname "$0")/.."
export AVALONIA_TELEMETRY_OPTOUT=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' Directory.Build.props)
packages=$PWD/artifacts/packages
staging=$PWD/artifacts/staging

fail() { echo "package.sh: $*" >&2; exit 1; }

check_tools() {
    for tool in "${CrossClang:-clang-19}" "${CrossLinker:-lld-link-19}" makensis; do
        command -v "$tool" >/dev/null ||
            fail "the Windows packages need $tool (Debian: apt-get install clang-19 lld-19 nsis)"
    done
}

build_windows() {
    local published=artifacts/publish/win-x64 binaries=artifacts/win-x64/USSR.vst3/Contents/x86_64-win
    for project in cli plugin ui studio; do
        echo "Building $project for Windows"
        dotnet publish "$project" -c Release -r win-x64 -o "$published/$project" -v quiet
    done
    rm -rf artifacts/win-x64
    mkdir -p "$binaries"
    cp "$published/cli/ussr.exe" "$published"/studio/{ussr-studio.exe,SDL3.dll} artifacts/win-x64
    cp "$published/plugin/USSR.dll" "$binaries/USSR.vst3"
    cp "$published"/ui/{UssrEditor,libSkiaSharp,libHarfBuzzSharp}.dll "$binaries"
}

# Fills the folder $2 with the build for system $1, and with what every package carries.
stage() {
    mkdir -p "$2"
    cp -r "artifacts/$1/." docs "$2"
    cp -r installer/reaper "$2/Reaper"
    [ "$1" != linux-x64 ] || cp -r installer/ardour "$2/Ardour"
    if [ -d artifacts/player ]; then
        cp -r artifacts/player "$2/player"
    else
        echo "The player is left out of the $1 package: run ./build.sh player first" >&2
    fi
    cp LICENSE "$2/LICENSE.txt"
    echo "$version" >"$2/VERSION.txt"
    installer/notices.sh "$1" >"$2/THIRD-PARTY-NOTICES.txt"
}

# Lists every file under the folder $1, as "sha256sum --check" reads them.
write_sums() {
    local sums
    sums=$(cd "$1" && find . -type f ! -name SHA256SUMS -printf '%P\0' | LC_ALL=C sort -z | xargs -0 sha256sum)
    echo "$sums" >"$1/SHA256SUMS"
}

package_linux() {
    local name=USSR-$version-linux-x64
    [ -f artifacts/linux-x64/USSR.vst3/Contents/x86_64-linux/UssrEditor.so ] &&
        [ -f artifacts/linux-x64/ussr-studio ] ||
        fail "run ./build.sh first"
    stage linux-x64 "$staging/$name"
    cp installer/linux/{install.sh,README.txt} "$staging/$name"
    cp studio/Theme/icon.svg "$staging/$name/ussr-studio.svg"
    write_sums "$staging/$name"
    tar -czf "$packages/$name.tar.gz" -C "$staging" --sort=name --owner=0 --group=0 --mode=u=rwX,go=rX "$name"
}

package_tool() {
    local notices=$staging/tool/THIRD-PARTY-NOTICES.txt
    mkdir -p "$(dirname "$notices")"
    # The notices are read from what these projects have restored.
    for project in cli plugin ui studio; do dotnet restore "$project" -r linux-x64 -v quiet; done
    installer/notices.sh linux-x64 >"$notices"
    dotnet pack cli -c Release -p:ToolNotices="$notices" -o "$packages" -v quiet
}

package_windows() {
    local name=USSR-$version-windows-x64
    local folder=$staging/zip/$name
    build_windows
    stage win-x64 "$folder"
    cp installer/windows/README.txt "$folder"
    cat LICENSE installer/windows/microsoft-terms.txt >"$folder/LICENSE.txt"
    sed -i 's/\r*$/\r/' "$folder"/*.txt
    write_sums "$folder"
    dotnet msbuild installer/windows/Zip.proj -v:quiet -p:Folder="$staging/zip" -p:Zip="$packages/$name.zip"
    makensis -V2 -WX -DVERSION="$version" -DFOLDER="$folder" -DOUTPUT="$packages/$name-setup.exe" \
        installer/windows/setup.nsi
}

case ${1:-all} in
    --check-tools) check_tools; exit ;;
    all | linux | tool) ;;
    *) fail "unknown argument: $1" ;;
esac

# Ussr.Songs carries the page, for "ussr publish".
if player/run.sh --check-tools; then player/run.sh build; fi

rm -rf "$staging"
[ "${1:-all}" = tool ] || rm -rf "$packages"
mkdir -p "$packages"
if [ "${1:-all}" != tool ]; then
    package_linux
    for library in dsp songs; do dotnet pack $library -c Release -o "$packages" -v quiet; done
fi
package_tool
write_sums "$packages"
if [ "${1:-all}" = all ]; then
    check_tools
    package_windows
    write_sums "$packages"
fi
rm -rf "$staging"
echo "Made in artifacts/packages:" "$(cd "$packages" && echo *)"

#!/bin/bash
# Runs one Lua job in Ardour 7's own window, on a virtual display, for what headless Ardour lacks: importing and
# selecting. The job sets up a new session, and ends by making the file $RIG_WORK/report, which is printed.
#
#   ardour-window.sh JOB.lua
#   ardour-window.sh JOB.lua Plugin.vst3 COMMAND...    with a plugin, and a command that then works the window
set -euo pipefail

work=$(mktemp -d)
trap 'kill -KILL ${ardour:-} 2>/dev/null || true; kill ${display:-} 2>/dev/null || true; wait; rm -rf "$work"' EXIT
export HOME=$work/home RIG_WORK=$work LV2_PATH=$work
unset XDG_CONFIG_HOME XDG_CACHE_HOME XDG_DATA_HOME
if [ "$(uname -m)" = x86_64 ]; then export ARDOUR_FPU_FLAGS=15; fi # See ardour-run.sh.

# As after a first start, with every question answered.
config=$HOME/.config/ardour7
mkdir -p "$config/scripts"
cp "$1" "$config/scripts/job.lua"
touch "$config/.a7"
echo '<instant><no-memory-warning/></instant>' >"$config/instant.xml"
cat >"$config/config" <<'END'
<Ardour>
  <Config><Option name="discover-plugins-on-start" value="0"/><Option name="hide-dummy-backend" value="0"/></Config>
  <Extra><AudioMIDISetup><EngineStates>
    <State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device="" output-device=""
      sample-rate="48000" buffer-size="4096" n-periods="0" input-latency="0" output-latency="0" input-channels="0"
      output-channels="0" lm-input="" lm-output="" active="1" use-buffered-io="0" midi-option="No MIDI I/O" lru="1"/>
  </EngineStates></AudioMIDISetup></Extra>
</Ardour>
END

if [ $# -gt 1 ]; then
    # The scan's result counts only if it is newer than the plugin.
    mkdir "$HOME/.vst3"
    cp -rL "$2" "$HOME/.vst3"
    find "$HOME/.vst3" -exec touch -d '1 hour ago' {} +
    LD_LIBRARY_PATH=/usr/lib/ardour7 /usr/lib/ardour7/ardour-vst3-scanner -f "$HOME"/.vst3/*.vst3 >"$work/log" 2>&1
fi

mkfifo "$work/display"
Xvfb -displayfd 3 -screen 0 2500x900x24 -nolisten tcp 3>"$work/display" >/dev/null 2>&1 &
display=$!
read -r number <"$work/display"
export DISPLAY=:$number
ardour --no-announcements --no-splash --template Job --new "$work/project" >"$work/log" 2>&1 &
ardour=$!
disown $ardour

while [ ! -e "$work/report" ] && ((SECONDS < 240)) && kill -0 $ardour 2>/dev/null; do
    # A new session always asks for its audio device. This presses Start.
    xdotool search --onlyvisible --name 'Audio/MIDI Setup' mousemove --window %1 20 20 key Return 2>/dev/null || true
    sleep 0.5
done
cat "$work/report" || { cat "$work/log" >&2; exit 1; }
"${@:3}"

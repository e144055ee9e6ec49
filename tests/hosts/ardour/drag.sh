#!/bin/bash
# A user's hand in the session of drag.lua, with the built-in song: plays a moment, has the decoder make the objects'
# files, and drags the first and then all of them onto the timeline. Prints the session as Ardour then saves it.
set -euo pipefail
session=$RIG_WORK/project/project.ardour
white='#E8EBF2' first_object='#FF8A5C' left=1400

await() { until "$@"; do ((SECONDS < 240)) || { echo "Gave up on: $*" >&2; exit 1; }; sleep 0.5; done; }

# Sets x and y to a point in the leftmost patch of colour $1, in the part $2 of the decoder's window.
look() {
    local box
    box=$(import -window root -crop "1040x720+$left+0" +repage png:- | convert - -crop "$2" -fill black +opaque "$1" \
        -fill white -opaque "$1" -morphology Erode Square:2 -trim -format '%w %X %Y' info: 2>/dev/null)
    read -r _ x y <<<"$box"
    ((x > 0)) && x=$((left + x + 4)) y=$((y + 2))
}

drag() {
    xdotool mousemove "$x" "$y" mousedown 1 sleep 0.5 mousemove $((x - 20)) $((y + 20)) sleep 0.5 \
        mousemove 509 "$1" sleep 1 mousemove 500 "$1" sleep 1 mouseup 1
}

has_tracks() {
    xdotool mousemove 1000 165 key ctrl+s sleep 1
    (($(grep -c '<Playlist ' "$session") >= $1))
}

# A double click on the plugin in the mixer's strip opens its window.
is_open() {
    xdotool mousemove 65 189 click --repeat 2 --delay 80 1 sleep 5
    xdotool search --onlyvisible --name 'USSR Decoder' windowmove $left 0
}

stage=900x330+20+90
await is_open
xdotool mousemove 157 43 click 1
await look $first_object $stage
xdotool mousemove 186 43 click 1 mousemove $((left + 752)) 60 click 1 sleep 1
await look $white $stage
xdotool mousemove "$x" "$y" click 1
await look $first_object $stage
drag 600
await has_tracks 2
look $white $stage
drag 620
await has_tracks 9
cat "$session"

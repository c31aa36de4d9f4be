#!/usr/bin/env bash
# Renews the pictures in docs/images from the real window, on a virtual display.
# Needs Xvfb, xdotool and ImageMagick.
set -euo pipefail
cd "$(dirname "$0")/.."

for tool in Xvfb xdotool import; do
	command -v "$tool" >/dev/null || { echo "$tool is missing: install xvfb, xdotool and imagemagick" >&2; exit 1; }
done

home=$(mktemp -d)
started=()
cleanup() {
	for ((i = ${#started[@]} - 1; i >= 0; i--)); do
		kill "${started[i]}" 2>/dev/null && wait "${started[i]}" || true
	done
	rm -rf "$home"
}
trap cleanup EXIT

go build -o "$home/relkit" ./cmd/relkit
mkfifo "$home/display"
Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 2000x1300x24 3>"$home/display" 2>/dev/null &
started+=($!)
read -r number <"$home/display"
export DISPLAY=":$number"
xdotool mousemove 1999 1299

HOME="$home" XDG_CONFIG_HOME="$home/config" FYNE_SCALE=1.5 "$home/relkit" &
started+=($!)
window=$(timeout 60 xdotool search --sync --onlyvisible --name '^relkit$')
xdotool windowmove "$window" 0 0 windowfocus --sync "$window"

# shoot waits until the window has stopped changing, so that the ranges are in.
shoot() {
	local before="" after
	while sleep 3; do
		after=$(import -window "$window" rgb:- | cksum)
		[[ $after == "$before" ]] && break
		before=$after
	done
	import -window "$window" -strip -depth 8 -define png:compression-level=9 "docs/images/$1.png"
}

# example opens one by name. On the start page, four tiles precede the first.
example() {
	local position
	position=$("$home/relkit" examples --json | grep -o '"name": *"[^"]*"' | grep -n "\"$1\"" | cut -d: -f1)
	xdotool key ctrl+0 ctrl+g key --repeat $((3 + position)) Tab key Return
	timeout 60 xdotool search --sync --name "^$1" >/dev/null
}

shoot start
example pumps
xdotool key ctrl+2 && shoot life-model
xdotool key ctrl+4 && shoot warranty
xdotool key ctrl+5 && shoot replacement
xdotool key ctrl+6 && shoot spares
example nevada
shoot forecast
example claims
shoot claims
example mine
shoot parts
example work-orders
shoot data

#!/usr/bin/env bash
# Runs the race detector on each package that starts goroutines or shares state between them.
set -euo pipefail
cd "$(dirname "$0")/.."

concurrent='^\s*go (func|[a-zA-Z.]+\()|"sync(/atomic)?"|errgroup|"relkit/internal/base/(parallel|band)"'
# The tests of cmd/ drive a separate process, and validation only repeats the others' work at length.
packages=$(grep -rlE --include='*.go' --exclude='*_test.go' --exclude-dir=cmd --exclude-dir=validation "$concurrent" . | xargs -n 1 dirname | sort -u)
# The last three hold the tests of their inner packages, and of the pages together.
# shellcheck disable=SC2086
go test -race -short -timeout 40m $packages ./gui ./importers ./internal/page/all

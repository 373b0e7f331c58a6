#!/bin/sh
# What the CI service runs: sh ci.sh ARCHIVE, where ARCHIVE is the dithergen release that the project uses.
set -eu
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
tar -xzf "$1" -C "$tools" --strip-components=1
PATH=$tools/bin:$PATH make ci

#!/bin/sh
# FuseSoC runs this with its input file. It starts the dithergen of this archive or checkout, or else the one on PATH.
home=$(dirname -- "$0")/../..
for launcher in "$home/bin/dithergen" "$home/dithergen"; do
  if [ -f "$launcher" ] && [ -x "$launcher" ]; then
    exec "$launcher" fusesoc "$@"
  fi
done
exec dithergen fusesoc "$@"

#!/bin/sh
# Usage: make.sh BILRANK NEW.zip
# Pushes a small store with every kind of artifact and record. Name the bundle so that it sorts after the earlier ones.
set -eu

[ ! -e "$2" ] || { echo "$2 exists; a fixture is never changed" >&2; exit 1; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

printf 'c0 = a0*b0 - a1*b1\nc1 = a0*b1 + a1*b0\n' >"$scratch/complex.txt"
cat >"$scratch/pipeline.yaml" <<'YAML'
targets:
  short: {solve: "short:3", shards: 2, cross-check: covering}
  file: {solve: complex.txt, field: 3}
  omega: {omega: 4, shards: 2, verify: true}
  own: {command: cksum <in >out, inputs: {in: short}, outputs: out}
  group: [short, omega]
YAML
"$1" build -f "$scratch/pipeline.yaml" --store "$scratch/store"
"$1" omega 5 --estimate --store "$scratch/store"
"$1" solve poly:2,2 --field 4 --first --store "$scratch/store"
"$1" push "$2" --store "$scratch/store"

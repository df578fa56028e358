#!/bin/sh
# Packs the tool from a clone of the committed tree, installs it away from both, and runs every stage through it.
# It builds the product once more, so it stands beside the test suite and not in it.
set -eu

repository=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

git clone --quiet "file://$repository" clone
dotnet pack clone/pipeline -c Release -o packages --verbosity quiet --nologo
dotnet tool install bilrank --tool-path "my tools" --source packages
rm -rf clone

cat > pipeline.yaml <<'YAML'
targets:
  strassen: {solve: "mat:2,2,2", cross-check: covering, expect: {rank: 7, formulae: 36}}
  omega: {omega: 3, expect: {count: 9}}
YAML
"my tools/bilrank" build
"my tools/bilrank" solve poly:2,2 | grep 'rank 3'

# yaml-language-server: $schema=pipeline/Resources/pipeline.schema.json
# The results of Covanov's paper, and those past it, as build targets. The keys are described in docs/reference/pipeline-file.md.
version: 1
default: [omega, covering]

targets:
  omega:
    omega: 1..8
    verify: true
    expect:
      count: [1, 3, 9, 31, 141, 969, 11289, 265577]

  # The small maps by the paper's own method.
  covering: [short, cyclic, mat-2-2-2]

  short: [short-3, short-4, short-5]
  cyclic: [cyclic-3, cyclic-4, cyclic-5]

  # The stems are the paper's; where it gives none, one is found. For the short product: the top two coefficients, I and N.
  short-3: &short3
    solve: short:3
    method: covering
    stem: [[c2, c1]]
    expect: {rank: 5, spaces: 12, classes: 2, formulae: 40, stabilizerOrder: 32}

  short-4: &short4
    solve: short:4
    method: covering
    stem: [[c3, c2]]
    expect: {rank: 8, spaces: 1440, classes: 16, formulae: 9248, stabilizerOrder: 256}

  short-5: &short5
    solve: short:5
    method: covering
    stem: [[c4, c3]]
    expect: {rank: 11, spaces: 146944, classes: 212, formulae: 1707520, stabilizerOrder: 2048}

  cyclic-3: &cyclic3
    solve: cyclic:3
    method: covering
    expect: {rank: 4, spaces: 3, classes: 1, formulae: 3, stabilizerOrder: 18}

  cyclic-4: &cyclic4
    solve: cyclic:4
    method: covering
    expect: {rank: 8, spaces: 1440, classes: 16, formulae: 9248, stabilizerOrder: 256}

  cyclic-5: &cyclic5
    solve: cyclic:5
    method: covering
    stem:
      - [c4]                                         # a form of rank 5
      - [c0 + c1 + c2 + c3 + c4, c0 + c1 + c2 + c3]  # the form of rank 1, and one of the hyperplane of forms of rank 4
    expect: {rank: 10, spaces: 2025, classes: 9, formulae: 2025, stabilizerOrder: 900}

  mat-2-2-2: &mat222
    solve: mat:2,2,2
    method: covering
    expect: {rank: 7, spaces: 36, classes: 1, formulae: 36, stabilizerOrder: 216}

  # Every row that the paper completed. The small maps are solved twice, and the two catalogues must have one hash.
  paper: [omega, checked-short, checked-cyclic, checked-mat-2-2-2, mat-3-2-3, mat-2-3-2]

  checked-short: [checked-short-3, checked-short-4, checked-short-5]
  checked-cyclic: [checked-cyclic-3, checked-cyclic-4, checked-cyclic-5]

  checked-short-3: {<<: *short3, cross-check: pruned}
  checked-short-4: {<<: *short4, cross-check: pruned}
  checked-short-5: {<<: *short5, cross-check: pruned}
  checked-cyclic-3: {<<: *cyclic3, cross-check: pruned}
  checked-cyclic-4: {<<: *cyclic4, cross-check: pruned}
  checked-cyclic-5: {<<: *cyclic5, cross-check: pruned}
  checked-mat-2-2-2: {<<: *mat222, cross-check: pruned}

  mat-3-2-3: &mat323
    solve: mat:3,2,3
    expect: {rank: 15, spaces: 7056, classes: 1, formulae: 112896, stabilizerOrder: 169344}

  mat-2-3-2: &mat232
    solve: mat:2,3,2
    expect: {rank: 11, spaces: 1096452, classes: 196, formulae: 3510864, stabilizerOrder: 6048}

  # The two large matrix products by covering, against the direct search. They need Ω_9, and take minutes.
  matrices-by-covering: [checked-mat-3-2-3, checked-mat-2-3-2]

  checked-mat-3-2-3:
    <<: *mat323
    method: covering
    cross-check: pruned
    stem:  # output 3i + j is entry (i, j) of the product
      - [c0 + c4 + c8]
      - [c0 + c4, c1 + c8]
      - [c0 + c4, c4 + c8]
      - [c0 + c4, c8]
      - [c0, c4, c8]

  checked-mat-2-3-2:
    <<: *mat232
    method: covering
    cross-check: pruned
    stem:  # output 2i + j is entry (i, j) of the product
      - [c0 + c3, c0 + c1 + c2]
      - [c0 + c3, c0]

  # Cases that the paper could not reach.
  frontier:
    - short-6
    - cyclic-6
    - poly-6-6
    - poly-7-4
    - ext-5
    - ext-6
    - mat-2-2-4
    - mat-2-3-4-at-19
    - f3-short-4
    - f3-mat-2-2-2
    - f3-mat-2-2-3

  short-6:
    solve: short:6
    expect: {rank: 14, spaces: 872448, classes: 338, formulae: 5885952}
  cyclic-6:
    solve: cyclic:6
    expect: {rank: 12, spaces: 153036, classes: 196, formulae: 5516640}
  poly-6-6:
    solve: poly:6,6
    expect: {rank: 17, spaces: 18, classes: 4, formulae: 162}
  poly-7-4:
    solve: poly:7,4
    expect: {rank: 15, spaces: 51, classes: 9, formulae: 324}
  ext-5:
    solve: ext:5
    expect: {rank: 13, spaces: 312325, classes: 65, formulae: 312325}
  ext-6:
    solve: ext:6
    expect: {rank: 15, spaces: 107163, classes: 18, formulae: 107163}
  mat-2-2-4:
    solve: mat:2,2,4
    expect: {rank: 14, spaces: 322560, classes: 3, formulae: 62052480}
  mat-2-3-4-at-19:
    solve: mat:2,3,4
    rank: 19
    expect: {exists: false, lowerBound: 20}
  f3-short-4:
    solve: short:4
    field: 3
    expect: {rank: 8, spaces: 1200015, classes: 243, formulae: 57813345}
  f3-mat-2-2-2:
    solve: mat:2,2,2
    field: 3
    expect: {rank: 7, spaces: 2304, classes: 1, formulae: 2304}
  f3-mat-2-2-3:
    solve: mat:2,2,3
    field: 3
    expect: {rank: 11, spaces: 1267508736, classes: 454, formulae: 42163400448}

  # Harder cases: about two core-hours in all.
  stretch:
    - cyclic-7-at-13
    - short-7-at-16
    - poly-7-7-at-19
    - poly-7-7-at-21
    - ext-7-at-18
    - mat-2-3-4-at-20
    - f3-short-5-at-10
    - f3-poly-6-6-at-14
    - f3-ext-5-at-10

  cyclic-7-at-13: {solve: "cyclic:7", rank: 13, expect: {rank: 13, spaces: 11025, classes: 6, formulae: 21609}}
  short-7-at-16: {solve: "short:7", rank: 16, expect: {exists: false}}
  poly-7-7-at-19: {solve: "poly:7,7", rank: 19, expect: {exists: false}}
  poly-7-7-at-21: {solve: "poly:7,7", rank: 21, expect: {exists: false}}
  ext-7-at-18: {solve: "ext:7", rank: 18, expect: {exists: false}}
  mat-2-3-4-at-20: {solve: "mat:2,3,4", rank: 20, expect: {rank: 20, spaces: 68584320, classes: 6, formulae: 1165933440}}
  f3-short-5-at-10: {solve: "short:5", field: 3, rank: 10, expect: {rank: 10, spaces: 669222, classes: 10, formulae: 14348907}}
  f3-poly-6-6-at-14: {solve: "poly:6,6", field: 3, rank: 14, expect: {exists: false}}
  f3-ext-5-at-10: {solve: "ext:5", field: 3, rank: 10, expect: {exists: false}}

  # Questions for a cluster. Each stops with its bounds and an estimate until its max-hours is raised.
  open: [short-7-at-17, ext-7-at-19, poly-7-7-at-22, f3-ext-5-at-11]

  short-7-at-17: {solve: "short:7", rank: 17}
  ext-7-at-19: {solve: "ext:7", rank: 19}
  poly-7-7-at-22: {solve: "poly:7,7", rank: 22}
  f3-ext-5-at-11: {solve: "ext:5", field: 3, rank: 11, max-hours: 0.1}

  # A refereed proof for each lower bound above, and for those of the manual. The long ones take about two core-hours in all.
  proofs: [quick-proofs, long-proofs]

  quick-proofs:
    - proof-mat
    - proof-short
    - proof-cyclic
    - proof-poly
    - proof-ext
    - f3-proof
    - f4-proof-short-3
    - f5-proof-cyclic-3
    - f7-proof-poly-3-3

  proof-mat: [proof-mat-2-2-2, proof-mat-2-2-3, proof-mat-2-3-2, proof-mat-2-2-4, proof-mat-3-2-3]
  proof-mat-2-2-2: {prove: "mat:2,2,2", at-least: 7}
  proof-mat-2-2-3: {prove: "mat:2,2,3", at-least: 11}
  proof-mat-2-3-2: {prove: "mat:2,3,2", at-least: 11}
  proof-mat-2-2-4: {prove: "mat:2,2,4", at-least: 14}
  proof-mat-3-2-3: {prove: "mat:3,2,3", at-least: 15}

  proof-short: [proof-short-3, proof-short-4, proof-short-5, proof-short-6]
  proof-short-3: {prove: "short:3", at-least: 5}
  proof-short-4: {prove: "short:4", at-least: 8}
  proof-short-5: {prove: "short:5", at-least: 11}
  proof-short-6: {prove: "short:6", at-least: 14}

  proof-cyclic: [proof-cyclic-3, proof-cyclic-4, proof-cyclic-5, proof-cyclic-6, proof-cyclic-7]
  proof-cyclic-3: {prove: "cyclic:3", at-least: 4}
  proof-cyclic-4: {prove: "cyclic:4", at-least: 8}
  proof-cyclic-5: {prove: "cyclic:5", at-least: 10}
  proof-cyclic-6: {prove: "cyclic:6", at-least: 12}
  proof-cyclic-7: {prove: "cyclic:7", at-least: 13}

  proof-poly: [proof-poly-2-2, proof-poly-3-3, proof-poly-4-4, proof-poly-5-5, proof-poly-6-6, proof-poly-7-4, proof-poly-8-3]
  proof-poly-2-2: {prove: "poly:2,2", at-least: 3}
  proof-poly-3-3: {prove: "poly:3,3", at-least: 6}
  proof-poly-4-4: {prove: "poly:4,4", at-least: 9}
  proof-poly-5-5: {prove: "poly:5,5", at-least: 13}
  proof-poly-6-6: {prove: "poly:6,6", at-least: 17}
  proof-poly-7-4: {prove: "poly:7,4", at-least: 15}
  proof-poly-8-3: {prove: "poly:8,3", at-least: 15}

  proof-ext: [proof-ext-2, proof-ext-3, proof-ext-4, proof-ext-5, proof-ext-6]
  proof-ext-2: {prove: "ext:2", at-least: 3}
  proof-ext-3: {prove: "ext:3", at-least: 6}
  proof-ext-4: {prove: "ext:4", at-least: 9}
  proof-ext-5: {prove: "ext:5", at-least: 13}
  proof-ext-6: {prove: "ext:6", at-least: 15}

  f3-proof:
    - f3-proof-poly-2-2
    - f3-proof-poly-3-3
    - f3-proof-poly-4-4
    - f3-proof-poly-5-5
    - f3-proof-poly-6-3
    - f3-proof-poly-6-6
    - f3-proof-short-3
    - f3-proof-short-4
    - f3-proof-short-5
    - f3-proof-ext-2
    - f3-proof-ext-3
    - f3-proof-ext-4
    - f3-proof-ext-5
    - f3-proof-mat-2-2-2
    - f3-proof-mat-2-2-3
  f3-proof-poly-2-2: {prove: "poly:2,2", field: 3, at-least: 3}
  f3-proof-poly-3-3: {prove: "poly:3,3", field: 3, at-least: 6}
  f3-proof-poly-4-4: {prove: "poly:4,4", field: 3, at-least: 9}
  f3-proof-poly-5-5: {prove: "poly:5,5", field: 3, at-least: 12}
  f3-proof-poly-6-3: {prove: "poly:6,3", field: 3, at-least: 10}
  f3-proof-poly-6-6: {prove: "poly:6,6", field: 3, at-least: 15}
  f3-proof-short-3: {prove: "short:3", field: 3, at-least: 5}
  f3-proof-short-4: {prove: "short:4", field: 3, at-least: 8}
  f3-proof-short-5: {prove: "short:5", field: 3, at-least: 10}
  f3-proof-ext-2: {prove: "ext:2", field: 3, at-least: 3}
  f3-proof-ext-3: {prove: "ext:3", field: 3, at-least: 6}
  f3-proof-ext-4: {prove: "ext:4", field: 3, at-least: 9}
  f3-proof-ext-5: {prove: "ext:5", field: 3, at-least: 11}
  f3-proof-mat-2-2-2: {prove: "mat:2,2,2", field: 3, at-least: 7}
  f3-proof-mat-2-2-3: {prove: "mat:2,2,3", field: 3, at-least: 11}

  f4-proof-short-3: {prove: "short:3", field: 4, at-least: 5}
  f5-proof-cyclic-3: {prove: "cyclic:3", field: 5, at-least: 4}
  f7-proof-poly-3-3: {prove: "poly:3,3", field: 7, at-least: 5}

  # A higher max-hours gives a table of restrictions more than its minute.
  long-proofs:
    - proof-short-7
    - proof-cyclic-10
    - proof-mat-2-3-4
    - proof-mat-2-3-5
    - proof-mat-3-3-3
    - proof-mat-3-3-4
    - proof-ext-7
    - proof-ext-8
    - proof-poly-7-7
    - f3-proof-short-6
    - f3-proof-negacyclic-6
    - f3-proof-ext-6
    - f3-proof-mat-2-3-3
  proof-short-7: {prove: "short:7", at-least: 17}
  proof-cyclic-10: {prove: "cyclic:10", at-least: 23}
  proof-mat-2-3-4: {prove: "mat:2,3,4", at-least: 20}
  proof-mat-2-3-5: {prove: "mat:2,3,5", at-least: 24}
  proof-mat-3-3-3: {prove: "mat:3,3,3", at-least: 21, max-hours: 16}
  proof-mat-3-3-4: {prove: "mat:3,3,4", at-least: 25, max-hours: 16}
  proof-ext-7: {prove: "ext:7", at-least: 19}
  proof-ext-8: {prove: "ext:8", at-least: 21}
  proof-poly-7-7: {prove: "poly:7,7", at-least: 22}
  f3-proof-short-6: {prove: "short:6", field: 3, at-least: 13}
  f3-proof-negacyclic-6: {prove: "negacyclic:6", field: 3, at-least: 13}
  f3-proof-ext-6: {prove: "ext:6", field: 3, at-least: 13}
  f3-proof-mat-2-3-3: {prove: "mat:2,3,3", field: 3, at-least: 15}

  # The cheapest bounds that are not proved yet, and may be false. Each stops with its estimate until its max-hours is raised.
  cluster-proofs: [f4-proof-ext-5, f4-proof-short-6, f3-proof-ext-6-at-14, f3-proof-poly-7-6, proof-ext-8-at-22, proof-ext-7-at-20]
  f4-proof-ext-5: {prove: "ext:5", field: 4, at-least: 11, max-hours: 0.1}
  f4-proof-short-6: {prove: "short:6", field: 4, at-least: 13, max-hours: 0.1}
  f3-proof-ext-6-at-14: {prove: "ext:6", field: 3, at-least: 14, max-hours: 0.1}
  f3-proof-poly-7-6: {prove: "poly:7,6", field: 3, at-least: 17, max-hours: 0.1}
  proof-ext-8-at-22: {prove: "ext:8", at-least: 22, max-hours: 0.1}
  proof-ext-7-at-20: {prove: "ext:7", at-least: 20, max-hours: 0.1}

  # Every cell of the published tables, from both sides. 'bilrank report tables' draws it.
  tables: &tables
    table:
      - {families: [poly, short, cyclic, negacyclic, ext], sizes: 1..11, fields: [2..5, 7..9, 11, 13, 16]}
      - maps: ["mat:2,2,2", "mat:2,2,3", "mat:2,2,4", "mat:2,3,3", "mat:2,3,4", "mat:2,3,5", "mat:2,4,4", "mat:2,4,5"]
      - maps: ["mat:3,3,3", "mat:3,3,4", "mat:3,4,4", "mat:4,4,4"]
      - {maps: "mat:2,3,3", fields: 3}
    budget: 0s
    max-hours: 0.001  # for each cell
    expect: {cells: 563}

  # The same cells, with all the proofs above in those that they raise.
  long-tables: {<<: *tables, needs: proofs}

  # A product of matrices past the stock, for which a second in the flip graph beats the constructions.
  flips-mat-3-3-5: {bounds: "mat:3,3,5", budget: 2s, expect: {upperBound: 36}}

  # The small formulae that ship with the tool, in under a minute. The command needs the stages' folder on the PATH.
  stock:
    command: |
      set -e
      walk() { bilrank-flip --map $1 --goal $2 --seed ${3:-1} --budget 120s --out "known-walk-$1"; }
      walk poly:5,5 13; walk poly:6,6 17; walk ext:7 21
      walk short:7 18; walk short:8 22; walk short:9 25; walk short:10 30; walk short:11 35
      walk mat:2,3,4 20; walk mat:2,3,5 25 3; walk mat:2,4,4 26; walk mat:2,4,5 33; walk mat:3,3,3 23; walk mat:3,3,4 29; walk mat:3,4,4 38
      over() { bilrank-flip --field $1 --map $2 --goal $3 --seed 1 --budget 120s --out "known-walk-f$1-$2"; }
      over 3 short:6 13; over 3 short:7 16; over 3 short:8 20; over 3 short:9 23; over 3 negacyclic:6 14
      over 4 short:7 15; over 5 short:6 12
      LC_ALL=C ls known-* | sed 's/^/--known=/' > list
      bilrank-construct --stock @list --out stock.txt
    inputs:
      known-f2-short-4: one-f2-short-4
      known-f2-short-5: one-f2-short-5
      known-f2-short-6: one-f2-short-6
      known-f2-mat-2-2-2: one-f2-mat-2-2-2
      known-f2-mat-2-3-3: one-f2-mat-2-3-3
      known-f3-short-4: one-f3-short-4
      known-f3-short-5: one-f3-short-5
      known-f3-ext-5: one-f3-ext-5
      known-f4-short-4: one-f4-short-4
      known-f5-short-4: one-f5-short-4
    outputs: [stock.txt]
    copy-to: stages/Common/Tables

  one-f2-short-4: {solve: "short:4", first: true}
  one-f2-short-5: {solve: "short:5", first: true}
  one-f2-short-6: {solve: "short:6", first: true}
  one-f2-mat-2-2-2: {solve: "mat:2,2,2", first: true}
  one-f2-mat-2-3-3: {solve: "mat:2,3,3", first: true}
  one-f3-short-4: {solve: "short:4", field: 3, first: true}
  one-f3-short-5: {solve: "short:5", field: 3, first: true}
  one-f3-ext-5: {solve: "ext:5", field: 3, symmetric: true, first: true}
  one-f4-short-4: {solve: "short:4", field: 4, first: true}
  one-f5-short-4: {solve: "short:4", field: 5, first: true}

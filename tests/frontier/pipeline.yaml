# A second route to the frontier's results: bilrank build -f tests/frontier/pipeline.yaml
# Each tensor is the named map in random bases, which reorders every branching. All but the longest also lack a rule.
version: 1
default: [again]

targets:
  again:
    - f3-mat-2-2-2
    - f3-short-4
    - cyclic-6
    - cyclic-7
    - mat-2-2-4
    - ext-6
    - poly-6-6
    - poly-7-7-at-19
    - f3-mat-2-2-3
    - ext-5
    - poly-7-4
    - mat-2-3-4-at-19
    - short-6
    - f3-short-5-at-10
    - f3-poly-6-6-at-14
    - f3-ext-5-at-10

  # These take from minutes to an hour of one core each.
  long: [ext-7-at-18, short-7-at-16, mat-2-3-4-at-20, poly-7-7-at-21]

  short-6:
    solve: short-6.tensor
    without: [floors]
    expect: {rank: 14, spaces: 872448, classes: 338, formulae: 5885952}

  cyclic-6:
    solve: cyclic-6.tensor
    without: [floors]
    expect: {rank: 12, spaces: 153036, classes: 196, formulae: 5516640}

  poly-6-6:
    solve: poly-6-6.tensor
    without: [floors]
    expect: {rank: 17, spaces: 18, classes: 4, formulae: 162}

  poly-7-4:
    solve: poly-7-4.tensor
    without: [floors]
    expect: {rank: 15, spaces: 51, classes: 9, formulae: 324}

  ext-5:
    solve: ext-5.tensor
    without: [floors]
    expect: {rank: 13, spaces: 312325, classes: 65, formulae: 312325}

  ext-6:
    solve: ext-6.tensor
    without: [floors]
    expect: {rank: 15, spaces: 107163, classes: 18, formulae: 107163}

  mat-2-2-4:
    solve: mat-2-2-4.tensor
    without: [codewords]
    expect: {rank: 14, spaces: 322560, classes: 3, formulae: 62052480}

  mat-2-3-4-at-19:
    solve: mat-2-3-4.tensor
    rank: 19
    without: [floors]
    expect: {exists: false, lowerBound: 20}

  f3-short-4:
    solve: f3-short-4.tensor
    without: [codewords]
    expect: {rank: 8, spaces: 1200015, classes: 243, formulae: 57813345}

  f3-mat-2-2-2:
    solve: f3-mat-2-2-2.tensor
    without: [codewords]
    expect: {rank: 7, spaces: 2304, classes: 1, formulae: 2304}

  f3-mat-2-2-3:
    solve: f3-mat-2-2-3.tensor
    without: [codewords]
    expect: {rank: 11, spaces: 1267508736, classes: 454, formulae: 42163400448}

  cyclic-7:
    solve: cyclic-7.tensor
    without: [floors]
    expect: {rank: 13, spaces: 11025, classes: 6, formulae: 21609}

  poly-7-7-at-19:
    solve: poly-7-7.tensor
    rank: 19
    without: [floors]
    expect: {exists: false, lowerBound: 20}

  f3-short-5-at-10:
    solve: f3-short-5.tensor
    rank: 10
    without: [floors]
    expect: {rank: 10, spaces: 669222, classes: 10, formulae: 14348907}

  f3-poly-6-6-at-14:
    solve: f3-poly-6-6.tensor
    rank: 14
    without: [floors]
    expect: {exists: false, lowerBound: 15}

  f3-ext-5-at-10:
    solve: f3-ext-5.tensor
    rank: 10
    without: [floors]
    expect: {exists: false, lowerBound: 11}

  ext-7-at-18:
    solve: ext-7.tensor
    rank: 18
    without: [floors]
    expect: {exists: false, lowerBound: 19}

  short-7-at-16:
    solve: short-7.tensor
    rank: 16
    without: [neighbours]
    expect: {exists: false, lowerBound: 17}

  mat-2-3-4-at-20:
    solve: mat-2-3-4.tensor
    rank: 20
    without: [residuals]
    expect: {rank: 20, spaces: 68584320, classes: 6, formulae: 1165933440}

  poly-7-7-at-21:
    solve: poly-7-7.tensor
    rank: 21
    expect: {exists: false, lowerBound: 22}

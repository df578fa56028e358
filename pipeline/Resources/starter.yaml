# yaml-language-server: $schema=pipeline.schema.json
# 'bilrank build' makes the default targets, and 'bilrank build NAME' any other.
version: 1
default: [karatsuba, short]

targets:
  karatsuba:
    solve: poly:2,2          # a family, or a file such as my-map.tensor
    expect: {rank: 3}        # the build fails if a value differs

  short:                     # fans out to short-3 and short-4
    for: {n: 3..4}
    solve: short:$(n)
    expect: {rank: [5, 8]}

  over-f3:
    solve: poly:3,3
    field: 3
    cross-check: bdez-stab   # solve it twice, and fail unless the catalogues are the same

  # A stage of your own. It runs in an empty folder that holds only its inputs, and is cached like the others.
  size:
    inputs: {short4.db: short-4}
    command: wc -c short4.db > size.txt
    outputs: [size.txt]
    copy-to: results

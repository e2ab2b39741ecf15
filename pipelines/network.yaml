# The default pipeline. A node has a name, the stage it uses (its name, if left out), the nodes it
# needs, and optionally `settings` of its own. Drop a node, or add a second one with the same stage.
nodes:
  - { name: ingest, uses: ingest }
  - { name: consolidate, uses: consolidate, needs: [ingest] }
  - { name: qc, uses: qc, needs: [consolidate] }
  - { name: means, uses: means, needs: [qc] }
  - { name: describe, uses: describe, needs: [means] }
  - { name: homogeneity, uses: homogeneity, needs: [means] }
  - { name: extremes, uses: extremes, needs: [means, homogeneity] }
  - { name: report, uses: report, needs: [describe, homogeneity, extremes] }

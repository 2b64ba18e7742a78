"""The paper beside us: its printed numbers, and what it claims in words.

`published` holds the paper's numbers, `bookkeeping` names ours, and `verdicts` judges each pair.
`experiment` decides whether a run may be compared at all. `evidence` names the numbers from which
`claims` judges the words. `differences` ranks what differs, and `summary` has the sentences that
sum it all up. From these and the `gallery`, `page` writes figures/README.md, and tools/report.py
writes the report.
"""

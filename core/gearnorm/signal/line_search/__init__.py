"""Find the strong lines at orders that nobody named, so that they can join a fit and not leak into it.

`peaks` takes candidates from the residual's spectrum. `refinement` tries orders beside the fitted ones, and moves each
candidate to where it fits best. `search` adds lines in rounds until no more stand out.
"""

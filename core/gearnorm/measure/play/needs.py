"""What a user must record for the play test, in words."""

from gearnorm.base.messages import say

NEEDS = (say("swings of the shaft from flank to flank, or approaches to the same targets from both sides"),)

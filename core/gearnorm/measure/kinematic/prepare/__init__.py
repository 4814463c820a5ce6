"""Step 2: from a Curve to the passes that are judged, each against the nominal output angle."""

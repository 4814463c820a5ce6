"""The hysteresis test: torque against angle, with one shaft locked."""

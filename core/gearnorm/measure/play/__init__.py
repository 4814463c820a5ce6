"""The play test: backlash from angles alone, with no torque channel."""

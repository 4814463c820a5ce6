"""Gearbox models in REXS, the open format of design programs."""

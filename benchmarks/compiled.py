"""Importing this loads the simulator's machine code, so that no timed run waits for it."""

import colomoto_modules as cm

if hasattr(cm, "timecourse"):  # Earlier releases have no simulator.
    cm.timecourse("a, !a", {}, ["a"], 1, method="sample", runs=1, progress=False)

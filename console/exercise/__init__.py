"""Exercises and the demo: scenarios, simulated crews, and a scored debrief.

A `scenario` is read by `scenario_file`, checked by `scenario_checks`, and set on a center by
`staging`. A `simulation` then wires a desk to the parts that play the world (`inject_player`,
`crews`, `replies`) and to those that watch the trainee (`marking`). No part knows the simulation:
each is handed the few things that it uses. `recast` rewrites a scenario for another center, and
`practice` makes one up.

The markers keep duties, which `scoring` turns into a `score_sheet`. The `director` runs all of
this against the wall clock, and keeps it as a `saved_run`, from which the `debrief` is made.
"""

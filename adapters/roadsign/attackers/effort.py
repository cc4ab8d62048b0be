"""How hard an attacker is searched for. The command line imports this, so it stays light."""

TOLERANCE = 1e-7  # the relative width at which an interval counts as a value

"""Detection games: an attacker picks an attack, a detector picks when to alarm."""

"""The lab: one HTML file in which a student plays both sides of a road-sign game."""

"""Files on disk: opening inputs, writing atomically, and the formats that carry a version."""

"""Write scores.csv: made-up scores of an anomaly detector, for benign traffic and two attacks."""

from pathlib import Path

import numpy as np

random = np.random.default_rng(0)
samples = {"benign": (0, 1, 600), "scan": (2, 1, 100), "flood": (4, 1.5, 100)}
rows = [f"{name},{x:.2f}" for name, law in samples.items() for x in random.normal(*law)]
Path(__file__).with_name("scores.csv").write_text("\n".join(["label,score", *rows, ""]))

"""Pictures of road-sign games. Each takes matplotlib axes, or makes them, and returns them."""

from .views.photo_plots import corrected_modules, fitted_counts
from .views.plots import class_graph, equilibrium, gaps, paper_figures, tradeoff_curve

__all__ = [
    "class_graph",
    "corrected_modules",
    "equilibrium",
    "fitted_counts",
    "gaps",
    "paper_figures",
    "tradeoff_curve",
]

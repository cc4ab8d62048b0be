"""Pictures of road-sign games. Each takes matplotlib axes, or makes them, and returns them."""

from .views.paper_plots import paper_figures
from .views.photo_plots import cheapest_forgery, corrected_modules, fitted_counts
from .views.plots import class_graph, equilibrium
from .views.study_plots import atlas_map, both_rules, gaps, tradeoff_curve

__all__ = [
    "atlas_map",
    "both_rules",
    "cheapest_forgery",
    "class_graph",
    "corrected_modules",
    "equilibrium",
    "fitted_counts",
    "gaps",
    "paper_figures",
    "tradeoff_curve",
]

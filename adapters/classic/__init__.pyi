from . import plots as plots
from .guarding import CoverageSolution as CoverageSolution
from .guarding import solve_coverage as solve_coverage
from .matrices import blotto as blotto
from .matrices import coverage as coverage
from .matrices import search as search
from .network import Interdiction as Interdiction
from .network import InterdictionSolution as InterdictionSolution

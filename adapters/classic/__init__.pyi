from .matrices import blotto as blotto
from .matrices import coverage as coverage
from .matrices import search as search
from .network import Interdiction as Interdiction
from .network import InterdictionSolution as InterdictionSolution

from .codes.families.specs import load_blocks as load_blocks
from .codes.families.specs import load_code as load_code

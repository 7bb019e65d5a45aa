"""Generated containers, with violations planted at known nodes."""

from .container import Planted, Written
from .realistic import write_realistic
from .repeated import write_repeated
from .shapes import SHAPES, write_shape

__all__ = ["SHAPES", "Planted", "Written", "write_realistic", "write_repeated", "write_shape"]

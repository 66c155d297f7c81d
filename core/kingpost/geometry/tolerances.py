"""What counts as touching, as square and as far enough. Lengths in mm."""

from math import radians, sin

WIDEST_GAP = 1.001
DEEPEST_OVERLAP = 0.1
SQUARE = sin(radians(0.5))
DISTANCE = 0.01

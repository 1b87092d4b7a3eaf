"""Physical constants, unit conversions and the array types used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

GRAVITY_M_S2 = 9.81
AIR_DENSITY_KG_M3 = 1.226
SEA_DENSITY_KG_M3 = 1025.0
KNOT_M_S = 1852 / 3600
SPEED_UNITS_M_S = {"m_s": 1.0, "knots": KNOT_M_S, "km_h": 1 / 3.6, "mph": 0.44704}
HOUR_S = 3600.0
YEAR_HOURS = 365.25 * 24

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

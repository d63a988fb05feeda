"""The geometry of the sample answers, and right answers for it from the independent student."""

from pathlib import Path

import numpy as np

import slotlib as sl
from tests.homework import student

DATA = Path(__file__).parents[1] / "data" / "homework"
F = 299_792_458
SLOT = sl.AxialSlot(0.5, 0.6, 0.04)
GEOMETRY = student.Geometry(True, F, 0.5, 0.6, 0.04, 0.3, 0.005, 0.6, 0.2, 2)
GIVENS = {"slot": SLOT, "frequency": F}
CUT = GIVENS | {"theta": np.pi / 2}
Y_AP = 1.29789888569e-3 + 1.84223800097e-3j

DEGREES = np.arange(0, 181, 15)
PHI = np.radians(DEGREES)
E_PHI = student.answer("e_phi", GEOMETRY, theta=np.pi / 2, phi=PHI)
LEVELS = student.answer("pattern_db", GEOMETRY, theta=np.pi / 2, phi=PHI)

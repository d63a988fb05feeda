"""Free space, in SI units."""

from scipy.constants import c, mu_0

__all__ = ["C0", "EPS0", "ETA0", "MU0"]

C0: float = c
MU0: float = mu_0
# Derived, because the tabulated value is rounded and would miss 1/(mu c^2) in the 12th digit.
EPS0: float = 1 / (MU0 * C0**2)
ETA0: float = MU0 * C0

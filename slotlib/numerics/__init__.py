"""Hankel ratios, quadrature and interpolation. Nothing here knows any physics.

These modules serve the rest of the package; their names are not part of the public interface.
"""

"""How a figure reaches the browser. Matplotlib draws; ``figure.js`` shows, turns and points.

``frames`` describes a figure at one setting, and ``packing`` makes bytes of that. ``live`` serves
frames from a kernel, and ``offline`` draws them beforehand for the book.
"""

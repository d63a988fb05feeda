"""How a figure reaches the browser. Matplotlib draws; ``script/`` shows, turns and points.

``frames`` cuts a figure into layers, which ``layers`` and ``readings`` describe. ``live`` serves
frames from a kernel, and ``offline`` draws them beforehand for the book.
"""

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"

# The key in the metadata of the course's outputs. Under it the book finds what it can make live.
SOURCE = "slotlib"

"""What the lessons are made of: figures, panels, checks of derivation steps, exercises.

These modules serve the notebooks and change with them; see ``docs/authoring.md``.
"""

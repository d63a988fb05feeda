"""The figures, panels and exercises of each lesson, one module a lesson."""

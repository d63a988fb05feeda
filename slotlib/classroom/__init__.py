"""Assignments with numbers of each student's own, and their grading.

This serves ``slotlib assign`` and ``slotlib grade``; see ``docs/instructors.md``.
"""

"""Find every panel of every lesson."""

import importlib
import inspect
import pkgutil

from slotlib.teaching import lessons
from slotlib.teaching.panels import Panel

PANELS = [
    member
    for found in pkgutil.walk_packages(lessons.__path__, f"{lessons.__name__}.")
    for _, member in inspect.getmembers(importlib.import_module(found.name), inspect.isclass)
    if issubclass(member, Panel) and member.__module__ == found.name
    if not inspect.isabstract(member)
]


def name_of(kind):
    return f"{kind.__module__.split('.')[-1]}.{kind.__name__}"

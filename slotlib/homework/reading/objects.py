"""Python's objects as cells and grids: arrays, dicts, pandas' tables and Pint's quantities."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from numbers import Number
from typing import Any

import numpy as np

from ..problem import BASE_UNITS
from .cells import Grid, is_number, limit_cells, tidy


def as_cells(value: Any) -> np.ndarray:
    """An array of numbers or text. A unit is written into each cell, and a mask makes NaN."""
    if hasattr(value, "m_as"):
        magnitude, unit = _in_known_unit(value)
        return np.asarray(np.char.add(as_cells(magnitude).astype(str), f" {unit}".rstrip()))
    if isinstance(value, list | tuple) and not all(isinstance(item, Number) for item in value):
        items = [as_cells(item).astype(object) for item in value]
        return np.stack(items) if len({item.shape for item in items}) == 1 else np.array("")
    array = value.astype(complex).filled(np.nan) if np.ma.is_masked(value) else np.asarray(value)
    limit_cells(array.size)
    if array.dtype.kind in "iufc":
        return array
    return np.array([_as_cell(item) for item in array.flat], object).reshape(array.shape)


def _as_cell(item: Any) -> Any:
    if hasattr(item, "m_as"):
        return as_cells(item).item()
    if not isinstance(item, str | bool | np.bool_ | np.datetime64):
        with suppress(TypeError, ValueError, OverflowError):  # SymPy, mpmath, Fraction
            return complex(item)
    return "" if item is None or str(item) == "<NA>" else tidy(str(item))


def _in_known_unit(quantity: Any) -> tuple[Any, str]:
    symbol = f"{quantity.units:~C}"
    if "dB" not in symbol:
        one = type(quantity)(1.0, quantity.units)
        for unit in set(BASE_UNITS.values()) - {"dB"}:
            if type(one)(1.0, unit).to_root_units().units == one.to_root_units().units:
                return quantity.magnitude * one.m_as(unit), unit.removeprefix("1")
    return quantity.magnitude, symbol


def named_cells(value: Any, name: str = "") -> Iterator[tuple[str, np.ndarray]]:
    """Each array in an object, however deep, under its name."""
    if hasattr(value, "iloc"):  # pandas: the index is data too, unless it only counts the rows
        index = value.index
        if index.name or list(index) != list(range(len(index))):
            for level, title in enumerate(index.names):
                yield str(title or ""), as_cells(index.get_level_values(level))
        for title, column in value.items() if value.ndim == 2 else [(value.name, value)]:
            yield name or str(title or ""), as_cells(column)
    elif fields := getattr(getattr(value, "dtype", None), "names", None):
        yield from named_cells({field: value[field] for field in fields})
    elif isinstance(value, Mapping):
        if value and all(is_number(str(key)) and as_cells(value[key]).ndim == 0 for key in value):
            yield "", as_cells(list(value))
            yield from named_cells(list(value.values()), name)
        else:
            for key, item in value.items():
                yield from named_cells(item, f"{name} {key}".strip())
    elif isinstance(value, list) and value and all(isinstance(row, Mapping) for row in value):
        keys = dict.fromkeys(key for row in value for key in row)
        yield from named_cells({key: [row.get(key) for row in value] for key in keys}, name)
    else:
        yield name, as_cells(value)


def as_grids(named: Iterable[tuple[str, np.ndarray]], how: str) -> list[Grid]:
    """Each matrix is a grid, and so is each set of vectors of one length, under their names."""
    grids, total = [], 0
    vectors: dict[int, list[list[Any]]] = defaultdict(list)
    for name, array in named:
        limit_cells(total := total + array.size)
        if array.squeeze().ndim > 1:
            rows = array.squeeze().reshape(-1, array.squeeze().shape[-1] or 1).tolist()
            grids.append(Grid(rows, f"{how}, variable {name!r}" if name else how, name))
        else:
            is_unnamed = name.removeprefix("arr_").isdigit() or name == "ans"
            column = ["" if is_unnamed else name, *array.ravel().tolist()]
            if not (column[0] or array.size > 5) or column not in vectors[array.size][:40]:
                vectors[array.size].append(column)
    for columns in vectors.values():
        rows = [list(row) for row in zip(*columns, strict=True)]
        name = ", ".join(filter(None, rows[0]))
        grids.append(Grid(rows, how, name, upright=bool(name)))
    return grids

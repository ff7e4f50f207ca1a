"""Frames as the tables of the library's reader, so that one reader recognises all columns."""

import csv
import io
import os
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ._errors import ArgumentError, Error
from ._frames import columns_of, is_pandas
from ._oracle import Oracle
from ._reader import read, read_bytes
from ._types import Data

_COORDINATE_OPTIONS = {"x_column", "y_column", "latitude_column", "longitude_column"}


def is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def has_geometry(frame: Data) -> bool:
    return hasattr(type(frame), "to_crs")


def _cell(value: Any, heading: str) -> str:
    if hasattr(value, "as_py"):
        value = value.as_py()
    if isinstance(value, np.timedelta64) or hasattr(value, "total_seconds"):
        raise ArgumentError(f"the column {heading!r} holds durations; give numbers of one unit")
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else repr(float(value)).removesuffix(".0")
    return "" if value is None or type(value).__name__ == "NAType" else str(value)


class Tables:
    """Reads a planner's tables, of which each is a frame or a path, and keeps notes on them."""

    def __init__(self, sources: dict[str, Data], options: dict[str, Any]) -> None:
        """`sources` has "data", and may have "sites" and "clients"."""
        self._sources = {role: source for role, source in sources.items() if source is not None}
        self._options = options
        self._folder = ""
        self.notes: list[str] = []

    def read(self) -> Oracle:
        oracle = self._read(numbered=False)
        is_unnamed = oracle.labels is None and any(map(is_pandas, self._sources.values()))
        # Places that have no names go by their index, on the page as in the frames.
        return self._read(numbered=True) if is_unnamed else oracle

    def reworded(self, message: str) -> str:
        """Calls a table by its role, and not by its temporary path."""
        return message.replace(self._folder, "") if self._folder else message

    def _read(self, *, numbered: bool) -> Oracle:
        self.notes = []
        options = dict(self._options)
        frames = {role: one for role, one in self._sources.items() if not is_path(one)}
        texts = {role: self._csv(one, role, options, numbered) for role, one in frames.items()}
        if len(frames) == len(self._sources):
            options = {"separator": "comma", "decimal": "point", "header": "yes", **options}
        options |= {role: one for role, one in self._sources.items() if role != "data"}
        with TemporaryDirectory() as folder:
            self._folder = folder + os.sep
            for role in texts.keys() - {"data"}:
                options[role] = Path(folder, role)
                options[role].write_bytes(texts[role])
            try:
                if "data" in texts:
                    return read_bytes(texts["data"], name="data", **{"format": "csv", **options})
                return read(self._sources["data"], **options)
            except Error as error:
                raise type(error)(self.reworded(str(error))) from None

    def _csv(self, frame: Data, role: str, options: dict[str, Any], numbered: bool) -> bytes:
        headings, values = columns_of(frame) or (None, [])
        if headings is None:
            raise ArgumentError(f"{role} must be a path, or a frame whose columns have names")
        columns = list(zip(map(str, headings), values, strict=True))
        if has_geometry(frame):
            columns = self._with_coordinates(frame, columns, role, options)
        if is_pandas(frame):
            columns = _index_columns(frame.index, numbered) + columns
        cells = [[_cell(value, heading) for value in column] for heading, column in columns]
        if len({len(column) for column in cells}) > 1:
            raise ArgumentError(f"the columns of {role} differ in length")
        text = io.StringIO()
        csv.writer(text).writerows([[heading for heading, _ in columns], *zip(*cells, strict=True)])
        return text.getvalue().encode()

    def _with_coordinates(
        self, frame: Data, columns: list[tuple[str, Data]], role: str, options: dict[str, Any]
    ) -> list[tuple[str, Data]]:
        """Puts coordinates in place of the geometry, unless the options name other columns."""
        columns = [column for column in columns if str(column[1].dtype) != "geometry"]
        if self._options.keys() & _COORDINATE_OPTIONS:
            return columns
        shapes = frame.geometry
        for label, shape in shapes.items():
            if shape is None or shape.is_empty:
                raise ArgumentError(f"{role} has no geometry in the row {label!r}")
        if (shapes.geom_type != "Point").any():
            self.notes.append(f"Each shape of {role} stands at its centroid.")
            shapes = type(shapes)([shape.centroid for shape in shapes], crs=frame.crs)
        if frame.crs is None:
            self.notes.append(f"The geometry of {role} has no CRS, so it is read as x and y.")
            axes = {"x": shapes.x, "y": shapes.y}
        else:
            if not frame.crs.is_geographic:
                self.notes.append(
                    f"The geometry of {role} was turned into latitude and longitude, so distances"
                    " are not in the unit of its CRS."
                )
            shapes = shapes.to_crs(4326)
            axes = {"latitude": shapes.y, "longitude": shapes.x}
        if all(map(has_geometry, self._sources.values())):  # An option holds for every table.
            options.update({f"{axis}_column": axis for axis in axes})
        return [column for column in columns if column[0].lower() not in axes] + list(axes.items())


def _index_columns(index: Data, numbered: bool) -> list[tuple[str, Iterable[Any]]]:
    """An index of nameless whole numbers is left over from filtering, and names nothing."""
    if index.nlevels > 1:
        return [(str(name or ""), index.get_level_values(i)) for i, name in enumerate(index.names)]
    if index.dtype.kind not in "iu":
        return [(str(index.name or "name"), index)]
    return [("name", index)] if numbered or index.name is not None else []

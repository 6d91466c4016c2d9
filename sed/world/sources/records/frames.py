"""Parquet files and pandas data frames. Both need the extra "tables", and neither library is imported before then."""

from collections.abc import Callable
from typing import Any

from sed.base.sheets import Sheet, check_shape
from sed.errors import SedError
from sed.world.sources.records.nesting import sheets_of

# What pandas calls an index with no name, when it writes Parquet.
_UNNAMED_INDEX = "__index_level_0__"


def read_parquet(data: bytes, place: str, progress: Callable[[float], None]) -> list[Sheet]:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError as error:
        hint = 'Run: pip install "semantic-enquiry-desk[tables]"'
        message = "Parquet needs pyarrow, which is not installed"
        raise SedError("missing-extra", message, place=place, hint=hint) from error
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data))
        check_shape(file.metadata.num_rows, file.metadata.num_columns, place)
        table, columns = file.read(), dict[str, list[Any]]()
        for number, (name, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
            progress(number / table.num_columns)
            if column.type == pyarrow.float32():
                # Widened as it is, 0.1 would be 0.100000001490116.
                column = column.cast(pyarrow.string()).cast(pyarrow.float64())
            elif pyarrow.types.is_timestamp(column.type):
                column = column.cast(pyarrow.timestamp("us", column.type.tz), safe=False)
            if name != _UNNAMED_INDEX or not pyarrow.types.is_integer(column.type):
                columns[_unused("" if name == _UNNAMED_INDEX else name, columns)] = column.to_pylist()
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        message = f"this is not a sound Parquet file: {error}"
        raise SedError("bad-world", message, place=place, hint="Copy it again.") from error
    return sheets_of(dict(sorted(columns.items(), key=lambda pair: bool(pair[0]))), place)


def read_frame(frame: Any, place: str) -> list[Sheet]:
    """`frame.attrs["name"]` says what its rows are, as a file's name does."""
    check_shape(len(frame), len(frame.columns), place)
    columns: dict[str, list[Any]] = {}
    for level, name in enumerate(frame.index.names):
        # An index that only numbers the rows says nothing.
        if (index := frame.index.get_level_values(level)).dtype.kind not in "iu" or name is not None:
            columns[_unused("" if name is None else str(name), columns)] = _values(index)
    for name, series in frame.items():
        header = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        columns[_unused(header, columns)] = _values(series)
    return sheets_of(columns, place, str(frame.attrs.get("name", "")))


def _unused(name: str, columns: dict[str, Any]) -> str:
    """A header that comes twice gets a space after it, which is tidied away, and so is warned of as in any table."""
    return _unused(name + " ", columns) if name in columns else name


def _values(series: Any) -> list[Any]:
    if series.dtype == "float32":
        series = series.astype(str).astype(float)
    values = (each.tolist() if hasattr(each, "tolist") else each for each in series.tolist())
    return [None if is_missing else value for value, is_missing in zip(values, series.isna().tolist(), strict=True)]

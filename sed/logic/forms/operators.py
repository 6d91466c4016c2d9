"""The operators that nodes are built with. Each one's value is how it is printed."""

from enum import StrEnum


class Comparator(StrEnum):
    LESS = "<"
    AT_MOST = "<="
    EQUAL = "="
    AT_LEAST = ">="
    MORE = ">"

    @classmethod
    def of(cls, is_more: bool, *, or_equal: bool = False) -> "Comparator":
        return cls((">" if is_more else "<") + "=" * or_equal)


class Aggregation(StrEnum):
    """What is made of many values. `COUNT` counts each as often as it occurs, and `DISTINCT` counts it once."""

    COUNT = "count"
    DISTINCT = "distinct"
    SUM = "sum"
    MEAN = "mean"
    MEDIAN = "median"
    LEAST = "least"
    MOST = "most"


class Operation(StrEnum):
    """What is made of two numbers. `PERCENTAGE` is a hundred times their ratio."""

    SUM = "+"
    DIFFERENCE = "-"
    PRODUCT = "*"
    RATIO = "/"
    PERCENTAGE = "% of"


class TextMatch(StrEnum):
    CONTAINS = "contains"
    BEGINS = "begins with"
    ENDS = "ends with"


class DateField(StrEnum):
    YEAR = "year"
    MONTH = "month"
    DAY = "day"

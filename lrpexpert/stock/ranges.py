"""Amounts, years and ages as a stock file gives them: alone, or as [first, last]."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from lrpexpert.stock import size_limits


def _two(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("this is not a range. Write it as [first, last].")
    return given


def _in_order(span: tuple[int, int]) -> tuple[int, int]:
    if span[0] > span[1]:
        raise ValueError(f"the range runs backwards. Write [{span[1]}, {span[0]}].")
    return span


def _with_open_ends(given: Any) -> Any:
    """An end that is null reaches as far as any data can."""
    first, last = _two(given)
    return (0 if first is None else first, size_limits.LAST_YEAR if last is None else last)


Amount = Annotated[float, Field(ge=0, le=size_limits.LARGEST)]
Positive = Annotated[float, Field(gt=0, le=size_limits.LARGEST)]
Year = Annotated[int, Field(ge=0, le=size_limits.LAST_YEAR)]
Age = Annotated[int, Field(ge=0, le=size_limits.AGES)]
Years = Annotated[tuple[Year, Year], BeforeValidator(_two), AfterValidator(_in_order)]
OpenYears = Annotated[tuple[Year, Year], BeforeValidator(_with_open_ends), AfterValidator(_in_order)]
Ages = Annotated[tuple[Age, Age], BeforeValidator(_two), AfterValidator(_in_order)]

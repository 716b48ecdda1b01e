"""The errors that wordspot raises on purpose. Each message says where, why and what to do."""

from os import PathLike
from typing import Any


class WordspotError(Exception):
    """Something was refused or failed. The message is fit to show a user as it is."""


class InputError(WordspotError):
    """A file cannot be used."""

    def __init__(self, path: str | PathLike[str], line: int | None, cause: str, remedy: str) -> None:
        place = f"{path}:{line}" if line else f"{path}"
        super().__init__(f"{place}: {cause}. {remedy}")
        self.path, self.line, self.cause, self.remedy = path, line, cause, remedy

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.path, self.line, self.cause, self.remedy)


class QueryError(WordspotError):
    """A query, or an option of a search, is malformed. `position` counts characters from 0."""

    def __init__(self, cause: str, query: str = "", position: int | None = None) -> None:
        pointer = "" if position is None else f"\n  {query}\n  {' ' * position}^"
        super().__init__(cause + pointer)
        self.cause, self.query, self.position = cause, query, position


class ArgumentError(QueryError, TypeError, ValueError):
    """An argument is unknown or out of range. A program may also catch it as Python's own error for that."""


class StoreError(WordspotError):
    """The index cannot be opened, read or written."""


class NoIndexError(StoreError):
    """There is no index at that location yet."""


class StaffOnlyError(WordspotError):
    """A visitor asked for a change, or for what only staff may see."""

    def __init__(self, message: str = "Only the archive's staff may do that.") -> None:
        super().__init__(message)

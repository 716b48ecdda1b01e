"""What `Archive` is made of: the stores that it reads and writes, as staff or as a visitor."""

from __future__ import annotations

from abc import ABC, abstractmethod
from copy import copy
from dataclasses import replace
from functools import cache, partial
from threading import Lock
from typing import TYPE_CHECKING

from wordspot.curation import journal
from wordspot.query.joining.finder import PhraseFinder
from wordspot.query.options import SearchArguments, SearchOptions, search_options
from wordspot.speech.errors import StaffOnlyError
from wordspot.store.interface import Store

if TYPE_CHECKING:
    from typing_extensions import Self

    from wordspot.curation.view import CuratedStore
    from wordspot.speech.hit import Word


class Viewing(ABC):
    """Methods read `_store`, which shows no more than their caller may see. A visitor has no other way in."""

    def __init__(self, location: str) -> None:
        self._location = location
        self._staff: Viewing | None = None  # of a visitor's archive
        self._views: dict[bool, CuratedStore] = {}
        self._views_lock = Lock()

    def for_visitors(self) -> Self:
        """The same archive without what is restricted at the time of each call. It refuses every change."""
        visitors = copy(self)
        visitors._staff, visitors._location = self._staff or self, ""
        visitors._let_go()
        return visitors

    def restricted_as_of(self) -> int:
        """A number that changes when what is restricted does, for whoever keeps results."""
        return hash(tuple(it for it in journal.restrictions(self._behind()) if it.in_force))

    @abstractmethod
    def transcript(self, recording: str) -> list[Word]:
        """A recording's best path."""

    @abstractmethod
    def _open(self, create: bool = False) -> Store:
        """The store itself."""

    @abstractmethod
    def _let_go(self) -> Store | None:
        """Forget the store, and hand it over."""

    @abstractmethod
    def _writable(self) -> Store:
        """`_stored`, in the current format."""

    def _store(self) -> Store:
        """What is shown. For staff, that is the store itself until something is corrected."""
        if self._staff or self._stored().setting(journal.CORRECTIONS):
            return self._view()
        return self._stored()

    def _stored(self, create: bool = False) -> Store:
        """The store as it was ingested, with all decisions. For staff alone."""
        if self._staff:
            raise StaffOnlyError
        return self._open(create)

    def _view(self) -> CuratedStore:
        """One for staff and one for all visitors, since much is cached by store."""
        from wordspot.curation.view import CuratedStore

        store, for_visitors = self._behind(), self._staff is not None
        with self._views_lock:
            if for_visitors not in self._views or not self._views[for_visitors].is_over(store):
                self._views[for_visitors] = CuratedStore(store, for_visitors)
            return self._views[for_visitors]

    def _options(self, arguments: SearchArguments) -> SearchOptions:
        """A verdict only acts on a match, so a visitor learns nothing from one on restricted speech."""
        checked = search_options(arguments)
        return replace(checked, verdicts=cache(partial(journal.verdicts_on, self._behind())))

    def _finder(self, arguments: SearchArguments) -> PhraseFinder:
        options = self._options(arguments)
        return PhraseFinder(self._store(), options)

    def _behind(self) -> Store:
        return (self._staff or self)._stored()

"""Bounding the work in hand, and with it the memory, however many clients there are."""

from collections.abc import AsyncIterator, Callable, Iterator
from typing import TypeVar

from anyio import CapacityLimiter, to_thread

T = TypeVar("T")


class Lane:
    """Runs so many jobs at once, each in a thread. The others wait their turn, holding next to nothing."""

    def __init__(self, width: int) -> None:
        self._limiter = CapacityLimiter(width)

    async def run(self, job: Callable[[], T]) -> T:
        """The job's result."""
        return await to_thread.run_sync(job, limiter=self._limiter)

    async def stream(self, pieces: Iterator[bytes]) -> AsyncIterator[bytes]:
        """Make each piece as a job of its own, so that a slow reader keeps nobody waiting."""
        while (piece := await self.run(lambda: next(pieces, None))) is not None:
            yield piece


class Lanes:
    """Those of one server. Searches have their own, so that they never hold up playback."""

    def __init__(self) -> None:
        self.searches, self.exports, self.listings, self.lookups = Lane(4), Lane(1), Lane(2), Lane(4)
        self.clips, self.changes = Lane(2), Lane(1)

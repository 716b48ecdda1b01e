"""Slowing down whoever guesses at a password."""

import ipaddress
import time
from contextlib import suppress

import anyio
from cachetools import TTLCache

FIRST_WAIT_S = 0.25  # it doubles with each wrong password
LONGEST_WAIT_S = 4.0
FORGOTTEN_AFTER_S = 900
MOST_CLIENTS = 10_000


class Guesses:
    """After a wrong password, no other from that client is looked at for a while.

    A right one waits as well, and forgives nothing. Otherwise many could be tried at once for the quick answer.
    """

    def __init__(self) -> None:
        # The length and the end of each client's latest wait.
        self._waits: TTLCache[str, tuple[float, float]] = TTLCache(MOST_CLIENTS, FORGOTTEN_AFTER_S)

    async def turn(self, client: str) -> bool:
        """Wait until a client's password may be checked. False if another wrong one of theirs came first."""
        wait = self._waits.get(_network(client))
        if wait and (left_s := wait[1] - time.monotonic()) > 0:
            await anyio.sleep(left_s)
        return self._waits.get(_network(client)) == wait

    async def wrong(self, client: str) -> None:
        """Note a wrong password, and sit out its wait."""
        last_s, _ = self._waits.get(_network(client), (FIRST_WAIT_S / 2, 0.0))
        wait_s = min(2 * last_s, LONGEST_WAIT_S)
        self._waits[_network(client)] = wait_s, time.monotonic() + wait_s
        await anyio.sleep(wait_s)


def _network(client: str) -> str:
    """In IPv6, one subscriber has a whole /64."""
    with suppress(ValueError):
        address = ipaddress.IPv6Address(client)
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
    return client

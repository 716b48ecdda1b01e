"""Who may reach the archive, and at what address."""

import ipaddress
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from wordspot.speech.errors import WordspotError

PASSWORD_VARIABLE = "WORDSPOT_PASSWORD"
STAFF_VARIABLE = "WORDSPOT_STAFF_PASSWORD"
MAX_PASSWORD_BYTES = 1000

SUB_PATH = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)
_ORIGIN = re.compile(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?", re.ASCII | re.IGNORECASE)
_URL = re.compile(_ORIGIN.pattern + SUB_PATH.pattern, _ORIGIN.flags)


@dataclass(frozen=True, slots=True)
class Access:
    """Where a server listens and whom it answers. One that would expose an archive unasked cannot be made."""

    host: str = "127.0.0.1"
    password: bytes | None = field(default=None, repr=False)
    public: bool = False
    url: str | None = None  # where visitors reach it through a proxy, with no slash at the end
    staff_password: bytes | None = field(default=None, repr=False)
    origins: tuple[str, ...] = ()  # of other sites, whose scripts may read what a visitor can; or "*"
    embedders: tuple[str, ...] = ()  # the origins that may show the page in a frame

    def __post_init__(self) -> None:
        if self.url is not None and not _URL.fullmatch(self.url):
            raise WordspotError("--url must be a plain address, such as https://archive.example.org/search.")
        if self.public and self.password:
            raise WordspotError(
                f"A public archive has no password. Drop --public, or unset {PASSWORD_VARIABLE}."
            )
        if self.password and self.password == self.staff_password:
            raise WordspotError(
                f"Every visitor would be staff. Let {STAFF_VARIABLE} differ from {PASSWORD_VARIABLE}."
            )
        if "*" in self.origins and not self.public:
            raise WordspotError("Only a --public archive can allow every origin. Name the sites.")
        for origin in (*(it for it in self.origins if it != "*"), *self.embedders):
            if not _ORIGIN.fullmatch(origin):
                raise WordspotError(
                    f'"{origin}" is not an origin. Give a site with no path, such as https://www.example.org.'
                )
        exposed = [name for name in (self.host, self._url_host) if name is not None and not is_loopback(name)]
        if exposed and not (self.password or self.staff_password or self.public):
            raise WordspotError(
                f'At "{exposed[0]}" other machines could search and play every recording. Set a password in '
                f"{PASSWORD_VARIABLE} or {PASSWORD_VARIABLE}_FILE, or pass --public if anyone may."
            )

    @property
    def sub_path(self) -> str:
        """The path of `url`, such as "/search"."""
        return urlsplit(self.url or "").path

    @property
    def url_netloc(self) -> str:
        """The host and port of `url`, as a browser writes them."""
        return as_origin((self.url or "").removesuffix(self.sub_path)).partition("://")[2]

    def admits_host(self, header: str) -> bool:
        """On loopback, a foreign Host header means that another site has pointed its name at this machine."""
        if not is_loopback(self.host):
            return True
        name = re.sub(r":\d*$", "", header.lower()).strip("[]")
        return is_loopback(name) or name == self._url_host

    @property
    def _url_host(self) -> str | None:
        try:
            parts = urlsplit(self.url or "")
            if parts.netloc.startswith("["):  # only later Pythons check this themselves
                ipaddress.IPv6Address(parts.hostname)
            return parts.hostname
        except ValueError:
            raise WordspotError("The brackets in --url hold no IPv6 address.") from None


def as_origin(site: str) -> str:
    """A site's address as a browser sends it: in lower case, with no usual port and no slash at the end."""
    site = site.strip().rstrip("/").lower()
    return site.removesuffix(":443" if site.startswith("https:") else ":80")


def is_loopback(host: str) -> bool:
    """Whether a name or an address can only mean this machine."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def configured_password(variable: str = PASSWORD_VARIABLE) -> bytes | None:
    """The password in the environment, or in the file that it names. An argument would show in `ps`."""
    password, path = os.environ.get(variable), os.environ.get(f"{variable}_FILE")
    if not path:
        return password.encode(errors="surrogateescape") if password else None
    if password:
        raise WordspotError(f"Set {variable} or {variable}_FILE, but not both.")
    with Path(path).open("rb") as file:
        content = file.read(MAX_PASSWORD_BYTES + 1).removeprefix(b"\xef\xbb\xbf").rstrip(b"\r\n")
    if not content or b"\n" in content or len(content) > MAX_PASSWORD_BYTES:
        raise WordspotError(f"{path} must hold the password alone, on one line.")
    return content

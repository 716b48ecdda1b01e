"""The archive's own name and logo."""

from dataclasses import dataclass, field
from pathlib import Path

from wordspot.speech.errors import InputError
from wordspot.speech.opening import open_bytes

MAX_LOGO_BYTES = 2_000_000

_LOGO_TYPES = {
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
    ".webp": "image/webp",
}


@dataclass(frozen=True, slots=True)
class Branding:
    """What the page shows in place of wordspot's own."""

    name: str | None = None
    logo: bytes | None = field(default=None, repr=False)
    logo_type: str | None = None


def read_branding(name: str | None, logo: Path | None) -> Branding:
    """The logo is read now, so that a wrong file is refused before the server starts."""
    name = (name or "").strip() or None
    if logo is None:
        return Branding(name)
    if logo.suffix.lower() not in _LOGO_TYPES or not logo.is_file():
        raise InputError(logo, None, "there is no such image", f"A logo is {', '.join(_LOGO_TYPES)}.")
    with open_bytes(logo) as file:
        content = file.read(MAX_LOGO_BYTES + 1)
    if not 0 < len(content) <= MAX_LOGO_BYTES:
        raise InputError(logo, None, "it is empty, or over 2 MB", "The page shows it 40 pixels high.")
    return Branding(name, content, _LOGO_TYPES[logo.suffix.lower()])

"""The pictures in a user's Markdown. Each becomes an attachment, so that it is an input."""

import base64
import io
import re
import warnings
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree

from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier.readers.text import read_bytes

MAX_BYTES, MAX_PIXELS = 10_000_000, 50_000_000
SVG = "image/svg+xml"
# Code is matched first, so that a picture in it stays text.
PICTURE = re.compile(
    r"(?P<code>^ *(?P<fence>```|~~~).*?(?:^ *(?P=fence)|\Z)|`[^`\n]*`)"
    r"|!\[(?P<caption>[^\]]{0,1000})\]\(\s*<?(?P<address>[^)<>\n]{1,1000}?)>?(?:\s+\"[^\"\n]*\")?\s*\)"
    r"|<img\b[^<>]{0,1000}?\bsrc=[\"'](?P<source>[^\"'<>]+)[\"'][^<>]*>",
    re.M | re.S,
)


def attached(
    text: str, attachments: Mapping[str, Any], notebook: Path
) -> tuple[str, dict[str, Any]]:
    """The text, and the pictures that it now names. One that is not here stays as it is written."""
    found: dict[str, Any] = {}

    def attach(match: re.Match[str]) -> str:
        address = match["address"] or match["source"]
        data = address and _content(address, attachments, notebook.parent)
        if not data:
            return match[0]
        name = f"picture-{len(found) + 1}"
        found[name] = _checked(data, f"{notebook}: the picture {quoted(address)}")
        return f"![{match['caption'] or ''}](attachment:{name})"

    return PICTURE.sub(attach, text), found


def _content(address: str, attachments: Mapping[str, Any], folder: Path) -> bytes | None:
    if address.startswith("attachment:"):
        name = address.removeprefix("attachment:")
        for kind, lines in (attachments.get(name) or attachments.get(unquote(name)) or {}).items():
            text = "".join(lines)
            return text.encode() if kind == SVG and "<" in text else base64.b64decode(text)
        return None
    name = unquote(address).replace("\\", "/")
    # Nothing is fetched, and a path of one machine would not work on the next.
    if ":" in name or PureWindowsPath(name).anchor or not (folder / name).is_file():
        return None
    return read_bytes(folder / name, MAX_BYTES)


def _checked(data: bytes, what: str) -> dict[str, str]:
    """As Jupyter stores it: SVG, JPEG, or else PNG."""
    from PIL import Image, ImageOps

    if len(data) > MAX_BYTES:
        raise InputError(f"{what} is over the limit of {MAX_BYTES // 10**6} MB.")
    try:
        if b"<svg" in data[:4000]:
            ElementTree.fromstring(data)
            return {SVG: base64.b64encode(data.decode("utf-8-sig").encode()).decode()}
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "GIF", "WEBP", "BMP"])
        if picture.width * picture.height > MAX_PIXELS:
            raise InputError(f"{what} is over the limit of {MAX_PIXELS // 10**6} million pixels.")
        picture.load()
        kind = "jpeg" if picture.format == "JPEG" else "png"
        turned = picture.getexif().get(0x0112, 1) != 1  # As a phone saves a photograph.
        if turned or picture.mode == "CMYK" or picture.format not in ("PNG", "JPEG"):
            upright = ImageOps.exif_transpose(picture).convert("RGB" if kind == "jpeg" else "RGBA")
            upright.save(buffer := io.BytesIO(), kind, quality=90)
            data = buffer.getvalue()
    except InputError:
        raise
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise InputError(f"{what} is not a whole PNG, JPEG or SVG file. Save it as one.") from None
    return {f"image/{kind}": base64.b64encode(data).decode()}

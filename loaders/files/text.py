"""Text in any common encoding, as blocks of whole UTF-8 lines."""

import codecs
import re
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..errors import InputError
from .sources import Source

MAX_LINE_BYTES = 2**20
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
GBK_ELLIPSIS = b"\xa1\xad"  # the UN's mark for a missing value, as Chinese Windows saves it
NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}")  # no word has that many accents in a row
HTML = re.compile(rb"\s*(<\?xml[^>]*>\s*)?(<!--|<!doctype\s+html|<html|<head|<body)", re.IGNORECASE)


def is_html(start: bytes) -> bool:
    return bool(HTML.match(start.removeprefix(codecs.BOM_UTF8)))


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, from a byte-order mark or from the zero byte in each Latin letter."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:40:2], start[1:40:2]
    if len(odd) > 1 and all(even) and not any(odd):
        return "utf-16-le"
    if len(odd) > 1 and all(odd) and not any(even):
        return "utf-16-be"
    return None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("popmomentum_windows_1252", _as_windows_1252)


def _to_utf8(block: bytes, source: object) -> bytes:
    if block.isascii():
        return block
    try:
        block.decode()
    except UnicodeDecodeError:
        if GBK_ELLIPSIS in block:
            return block.decode("gbk", "replace").encode()
        if NOT_WESTERN.search(block):
            advice = "names in it may be garbled; save it as UTF-8"
            warnings.warn(f"{source} is neither UTF-8 nor Western European: {advice}", stacklevel=1)
        return block.decode(errors="popmomentum_windows_1252").encode()
    return block


def _narrow_chunks(source: Source, size: int) -> Iterator[bytes]:
    """Chunks in which a line ends at the byte of a line feed."""
    start = source.start(2**16)
    chunks = source.chunks(size)
    if encoding := wide_encoding(start):
        chunks = (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))
    if b"\r" in start and b"\n" not in start:
        chunks = (chunk.replace(b"\r", b"\n") for chunk in chunks)
    return chunks


def _refuse_long_lines(source: Source, text: bytes, first_line: int) -> None:
    position = 0
    while position + MAX_LINE_BYTES < len(text):
        line_end = text.rfind(b"\n", position, position + MAX_LINE_BYTES + 1)
        if line_end < 0:
            line = first_line + text.count(b"\n", 0, position)
            raise InputError(f"{source}, line {line}", "the line is longer than 1 MiB, the limit")
        position = line_end + 1


def line_blocks(source: Source, size: int) -> Iterator[tuple[int, bytes]]:
    """Blocks of about `size` bytes, each with the number of its first line."""
    line, rest = 1, b""
    for chunk in _narrow_chunks(source, size):
        if line == 1 and not rest:
            chunk = chunk.removeprefix(codecs.BOM_UTF8)
        end = chunk.rfind(b"\n") + 1
        if end:
            block, rest = b"".join([rest, memoryview(chunk)[:end]]), chunk[end:]
            _refuse_long_lines(source, block, line)
            if not block.isspace():
                yield line, _to_utf8(block, source)
            line += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        else:
            rest += chunk
        _refuse_long_lines(source, rest, line)
    if rest.strip():
        yield line, _to_utf8(rest, source)


def read_text(path: Path) -> str:
    """A small file, in whatever encoding its editor chose."""
    content = path.read_bytes()
    if encoding := wide_encoding(content):
        return content.decode(encoding, "replace")
    return _to_utf8(content, path).decode("utf-8-sig")

"""Bytes to text: the one place where users' files are opened and decoded."""

import codecs
import hashlib
import re
from collections.abc import Iterator
from pathlib import Path

from fatigue_cli.errors import InputError

MAX_FILE_BYTES = 256 * 2**20
MAX_LINE_CHARACTERS = 2**24

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be read ({error.strerror}); check the path")


def read_bytes(path: Path, limit_bytes: int = MAX_FILE_BYTES, whole: bool = True) -> bytes:
    """A file over the limit is refused, unless only its start is wanted."""
    try:
        with path.open("rb") as stream:
            # In pieces, because one read reserves the whole limit however small the file.
            data = bytearray()
            while len(data) <= limit_bytes and (piece := stream.read(2**20)):
                data += piece
    except OSError as error:
        raise unreadable(path, error) from None
    if whole and len(data) > limit_bytes:
        raise InputError(
            f"{path}: larger than the limit of {limit_bytes // 2**20} MiB; is it the right file?"
        )
    return bytes(data)


def files_in(path: Path) -> list[Path]:
    """What a name stands for: a file; a folder's files; or HydroStar's six motions, for any one of them."""

    def is_motion(file: Path) -> bool:
        return (
            file.suffix.lower() == ".rao"
            and file.is_file()
            and bool(re.search(rb"RAOTYPE\s*:\s*MOTION", read_bytes(file, 4096, whole=False)[:4096]))
        )

    if path.is_dir():
        return sorted(each for each in path.iterdir() if each.is_file())
    return sorted(filter(is_motion, path.parent.iterdir())) if is_motion(path) else [path]


def sha256(path: Path) -> str:
    """Of a file, or of the hashes of all that it stands for."""
    hashes = []
    try:
        for file in files_in(path):
            if not file.is_file():
                raise InputError(f"{file}: not a regular file; check the path")
            with file.open("rb") as stream:
                hashes.append(hashlib.file_digest(stream, "sha256").hexdigest())
    except OSError as error:
        raise unreadable(path, error) from None
    return hashes[0] if len(hashes) == 1 else hashlib.sha256(" ".join(hashes).encode()).hexdigest()


def encoding_of(data: bytes) -> str:
    """Marked encodings first. Of code pages, only names can differ: digits are alike in all of them."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4:
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        # A stray byte in what is plainly UTF-8 is damage, to be named, and no sign of a code page.
        text = data[: 10**5].decode(errors="replace")
        strays = text.count("\ufffd")
        return (
            "utf-8" if len(text) - len(text.encode("ascii", "ignore")) > 4 * strays > 0 else _code_page(data)
        )
    return "utf-8"


def _code_page(data: bytes) -> str:
    # A stray ø or ° is too little for statistics, and Western European is by far the likeliest.
    if not any(
        data[i] > 127 and data[i + 1] > 127 and data[i + 2] > 127 for i in range(min(len(data), 10**5) - 2)
    ):
        return "cp1252"
    from charset_normalizer import from_bytes

    pages = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]
    best = from_bytes(data[: 10**5], cp_isolation=pages).best()
    return best.encoding if best else "cp1252"


def decode(data: bytes, path: Path) -> str:
    """With every line ending as a line feed."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: not {encoding} text like the rest; save it as UTF-8"
        ) from None
    if "\0" in text:
        raise InputError(f"{path}: not a text file, or damaged (it holds zero bytes); save it as UTF-8 text")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def line_blocks(path: Path) -> Iterator[list[str]]:
    """A text file of any size, a few megabytes of lines at a time."""
    encoding = encoding_of(read_bytes(path, 2**20, whole=False))
    try:
        # A byte that is no text then shows in the message about its cell.
        with path.open(encoding=encoding, errors="replace") as stream:
            while text := stream.read(2**21):
                text += (end := stream.readline(MAX_LINE_CHARACTERS))
                if "\0" in text or len(end) == MAX_LINE_CHARACTERS:
                    raise InputError(
                        f"{path}: not a text table, or damaged; save it as UTF-8 text, a row to a line"
                    )
                yield [f"{line}\n" for line in text.removesuffix("\x1a").removesuffix("\n").split("\n")]
    except OSError as error:
        raise unreadable(path, error) from None

"""From the bytes of a file to text, whichever program saved it."""

import codecs
import re
from pathlib import Path

from ringdike.errors import InputError, Problem
from ringdike.support.limits import check_file

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))


def read_text(path: Path) -> tuple[str, list[Problem]]:
    """The text with plain line ends, and a warning if its encoding had to be guessed."""
    check_file(path)
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(Problem(path.name, f"cannot be read: {error.strerror}")) from None
    remedy = "Save it as UTF-8 text (in a spreadsheet: CSV UTF-8)."
    if data.startswith(WORKBOOKS):
        raise InputError(Problem(path.name, "this is a workbook or an archive, not text", remedy))
    encoding = detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            Problem(path.name, f"a damaged {encoding} character", remedy, line)
        ) from None
    if "\0" in text:
        raise InputError(Problem(path.name, "this is not text in a known encoding", remedy))
    text = re.sub(r"\r*\n|\r", "\n", text.translate(INVISIBLE))
    if encoding.startswith("utf"):
        return text, []
    sample = re.findall(r"\w*[^\x00-\x7f]+\w*", text)[0][:20]
    message = f"not UTF-8, so it was read as {encoding}, which gives '{sample}'"
    return text, [Problem(path.name, message, f"If that is garbled: {remedy}")]


def detect_encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if decodes(data, "utf-8"):
        return "utf-8"
    if decodes(data, "gb18030") and looks_chinese(data.decode("gb18030")):
        return "gb18030"
    lenient = re.findall(r"[^\x00-\x7f]", data.decode("utf-8", "replace"))
    if lenient.count("\ufffd") < len(lenient) / 2:
        return "utf-8"  # with a stray byte, which is better reported than read as Latin-1
    return "cp1252" if decodes(data, "cp1252") else "latin-1"


def decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def looks_chinese(text: str) -> bool:
    """Western accents misread as Chinese give rare characters, alone inside Latin words."""
    foreign = re.findall(r"[^\x00-\x7f]", text)
    outside_words = re.sub(r"(?<=[A-Za-z])[\u4e00-\u9fff](?=[a-z])", "", text)
    common = [
        character
        for character in re.findall(r"[^\x00-\x7f]", outside_words)
        if character.encode("gb2312", "ignore") or len(character.encode("gb18030")) == 4
    ]
    return len(common) > len(foreign) / 2

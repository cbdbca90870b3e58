"""Text in any encoding as UTF-8."""

import codecs
import re

from mvgrammar.data.errors import DataError, quote, warn

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"ARROW1": "an Arrow file",
    b"SQLite format": "a database",
    bytes(12) + b"\xc2\xea\x81\x63": "a SAS catalogue, which has labels but no data",
    b"RDX": "an R data file",
}
_SAVE_AS = "Save the table as CSV, xlsx or Parquet."
_CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1259), 874, 932, 949, 950)] + ["gbk"]
_FOREIGN_WORD = re.compile(rb"(?<![@-{\x80-\xff])[@-{]*+[\x80-\xff][@-{\x80-\xff]*")
# What other code pages look like when they are read as Western: runs of accents, or signs in words.
_SIGN_IN_WORD = re.compile(r"[¡-¬¯±-³¶¸¹»-¿×÷][a-zà-ÿ]{2}|[a-z][£¥¦§¨¬¯¶¸¹¼-¿]|\ufffd")
_NOT_WESTERN = re.compile(rf"[^\0-\x7f\xa0]{{3}}|{_SIGN_IN_WORD.pattern}")


def as_utf8(content: bytes, encoding: str | None) -> bytes:
    """The text as UTF-8 with no byte-order mark."""
    for start, kind in _OTHER_FORMATS.items():
        if content.startswith(start) and not content[:200].isascii():
            raise DataError(f"it is {kind}. {_SAVE_AS}")
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = encoding or marked or _unmarked(content)
    # ASCII is valid, and its start shows all that is checked below.
    is_plain = encoding == "utf-8" and content[:1] > b" " and content.isascii()
    try:
        text = (content[:4096] if is_plain else content).decode(encoding).removeprefix("\ufeff")
    except UnicodeError as error:
        before = content[: getattr(error, "start", 0)].decode(encoding, errors="replace")
        line = len(re.findall("\r\n?|\n", before)) + 1
        raise DataError(
            f"line {line:,} is not valid {encoding}, after {quote(before[-20:])}. "
            "Retype that character, or name the encoding, as in encoding='cp1252'."
        ) from None
    if not text or text.isspace():
        raise DataError("it is empty.")
    if re.match(r"\s*<(!doctype|html|\?xml|table)", text, re.IGNORECASE):
        raise DataError(f"it is a web page or XML. {_SAVE_AS}")
    if encoding == "utf-8":
        return content.removeprefix(codecs.BOM_UTF8)
    return text.encode(errors="replace")


def _unmarked(content: bytes) -> str:
    """The encoding of text that has no byte-order mark."""
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > 2 + len(head) / 50:
        raise DataError(f"it is not text, nor a format that can be read. {_SAVE_AS}")
    if content.isascii():
        return "utf-8"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        start = max(0, error.start - 10_000)
        words = list(dict.fromkeys(_FOREIGN_WORD.findall(content, start, start + 1_000_000)))
        valid = sum("\ufffd" not in word.decode(errors="replace") for word in words)
        if valid < len(words) / 2:
            return _code_page(words[:500])
    return "utf-8"


def _code_page(words: list[bytes]) -> str:
    """The likeliest Windows code page. Nothing in a file proves it, so the user is told."""
    page = "cp1252"
    odd = sum(bool(_NOT_WESTERN.search(word.decode(page, errors="replace"))) for word in words)
    if odd > len(words) / 10:
        page = _other_page(b" ".join(words))
    samples = ", ".join(quote(word.decode(page, errors="replace")) for word in words[:3])
    warn(
        f"The file is not UTF-8, and was read with encoding='{page}', which gives {samples}. "
        "If that is wrong, name another encoding."
    )
    return page


def _other_page(sample: bytes) -> str:
    """The code page in which the sample reads as a language. A few words don't show it."""
    from charset_normalizer import from_bytes

    found = list(from_bytes(sample, cp_isolation=_CODE_PAGES))
    found.sort(key=lambda match: len(_SIGN_IN_WORD.findall(str(match))))
    if found and found[0].coherence > 0:
        return found[0].encoding
    readings = [f"encoding='{match.encoding}' gives {quote(str(match)[:12])}" for match in found]
    choices = ", ".join(readings[:6]) or "encoding='cp1250' is Central European"
    raise DataError(f"it is not UTF-8, and its code page is unclear. Name it: {choices}.")

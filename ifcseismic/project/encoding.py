"""Decodes text as Notepad and Excel save it."""

import codecs
import re

_RAW = re.compile(rb"([\x80-\xff]+)")
_SPANISH = frozenset("áéíóúüñÁÉÍÓÚÑ°²³")
_USUAL_IN_WINDOWS = _SPANISH | frozenset("\xa0¡¿ºª«»\u2018\u2019“”–—…€£±·×µØø¼½¾äößÄÖÜ")
_OTHER_PAGES = ("cp850", "mac_roman")  # Excel's "CSV (MS-DOS)" and "CSV (Macintosh)"


def decode(data: bytes) -> str:
    """Marked UTF-16, UTF-8 or Windows-1252; another page only if it alone gives Spanish letters."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        runs = _RAW.split(data.removeprefix(codecs.BOM_UTF8))
    raw = b"".join(set(runs[1::2]))
    if not set(raw.decode("cp1252", "replace")) <= _USUAL_IN_WINDOWS:
        for page in _OTHER_PAGES:
            if set(raw.decode(page)) <= _SPANISH:
                return data.decode(page)
    return "".join(map(_run_of_either, runs))


def _run_of_either(run: bytes) -> str:
    """A file that two programs have edited may hold both."""
    try:
        return run.decode("utf-8")
    except UnicodeDecodeError:
        return run.decode("cp1252", errors="replace")

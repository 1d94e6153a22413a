"""Guesses the Windows code page of a file that is not Unicode, by which one gives plausible words."""

import re
import unicodedata
from contextlib import suppress

# The letters beyond ASCII that each language writes. A word that fits no one language counts against a page.
_LATIN = {
    "cp1252": (
        "àâæçéèêëîïôœùûüÿ",
        "äöüßé",
        "áéíñóúüºª",
        "áâãàçéêíóôõúºª",
        "àèéìòù",
        "åäöæøé",
        "µ",
    ),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıiöşüâîû",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
_ICELANDIC = "áðéíóúýþæö"  # apart, because Turkish read as cp1252 looks like it
_SCRIPTS = {
    "cp1251": ("CYRILLIC", "оеаинтсрвлі"),
    "cp1253": ("GREEK", "αοιετσνηυρςάέίό"),
    "cp1255": ("HEBREW", "יוהמלארתבש"),
    "cp1256": ("ARABIC", "اليمونرتبة"),
}
# For each page with two bytes a character, the codes of the characters in everyday use.
_WIDE = {
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x82\x83\x88-\x98].",
    "cp950": rb"[\xa4-\xc6].",
}
_PUNCTUATION = frozenset("\xa0‘’‚“”„–—…«»°€£§©®™·×÷¬±²³¿¡•")
_WORD = re.compile(rb"[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+|[A-Za-z]++")
_MAX_WORDS = 2000
_MAX_WIDE_TEXT = 1 << 22


def guess_code_page(data: bytes) -> str:
    """An encoding that decodes `data`. In doubt it is the Western one."""
    words: dict[bytes, None] = {}
    for found in _WORD.finditer(data):
        if not found[0].isascii():
            words[found[0][:60]] = None
            if len(words) == _MAX_WORDS:
                break
    scores = {}
    for page in (*_LATIN, *_SCRIPTS):
        try:
            data.decode(page)
        except UnicodeDecodeError:
            continue
        parts = [re.split(f"[{''.join(_PUNCTUATION)}]", word.decode(page)) for word in words]
        foreign = [part for pieces in parts for part in pieces if not part.isascii()]
        scores[page] = _score(page, foreign) + sum(len(pieces) - 1 for pieces in parts) / 2
    for page, frequent in _WIDE.items():
        with suppress(UnicodeError):
            runs = dict.fromkeys(re.findall(r"[^\x00-\x7f]{2,60}", data.decode(page)[:_MAX_WIDE_TEXT]))
            letters = "".join(list(runs)[:_MAX_WORDS])
            scores[page] = 2.8 * sum(bool(re.fullmatch(frequent, c.encode(page), re.DOTALL)) for c in letters)
    return max(scores, key=scores.__getitem__, default="latin-1")


def _score(page: str, words: list[str]) -> float:
    if page in _SCRIPTS:
        script, frequent = _SCRIPTS[page]
        whole = [
            w
            for w in words
            if w[1:].isalpha()
            and w[0].isalpha()
            and all(unicodedata.name(c, "").startswith(script) for c in w)
        ]
        return sum(
            0.8 + 0.7 * (letter in frequent) for word in whole for letter in word[0].lower() + word[1:]
        )
    letters = [[c for c in word.lower() if not c.isascii() and c != "\u0307"] for word in words]
    letters = [own for own, word in zip(letters, words, strict=True) if len(own) < max(len(word), 3)]
    fits = [[len(own) * set(own).issubset(alphabet) for alphabet in _LATIN[page]] for own in letters]
    in_one_language = max(map(sum, zip(*fits, strict=True)), default=0)
    in_any = sum(map(max, fits))
    if page != "cp1252":
        return 0.9 * in_one_language
    icelandic = sum(len(own) * set(own).issubset(_ICELANDIC) for own in letters)
    return max(in_one_language, 0.95 * in_any, 0.85 * icelandic)

"""Which code page a text without a byte-order mark is in.

A table of place names is too short for letter frequencies to tell, so each reading is judged by its spelling: Spanish
has ñ only between vowels, and Polish never has ń before one, so "Logroño" and "Gdańsk" are told apart though both hold
the byte F1. A character that no language of the code page would have in its place is a misfit.
"""

import codecs
import re
import unicodedata
from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise

_CHUNK = 2**20
_SAMPLE_WORDS = 500
_ENOUGH_WORDS = 30
"""With this many different words, letter frequencies can settle a tie."""
_ENOUGH_HANGUL = 12
"""Every Korean syllable is also a common Chinese character in GBK, but only half of those are Korean syllables."""
_MOST_MISFITS = 0.25
_SHORT = 2**16

_VOWEL = "[aeiouyáàâãäåæéèêëěíìîïıóòôõöőøúùûüůűýąęăāēīūėįų]"
_CONSONANT = rf"(?:(?!{_VOWEL})[^\W\d_])"
_PLACES = {
    "V": _VOWEL,
    "C": _CONSONANT,
    "L": r"[^\W\d_]",
    "E": r"(?![^\W\d_])",
}
# Where each letter may stand, in lower case. V is a vowel, C a consonant, L a letter, and E the end of a word.
_WESTERN = (
    "[áâäéíîóôöúüß]",
    "(?<!C)ñ(?=V)|ã(?=[oe]|s?E)|õ(?=e)|ç(?=[aouãõ]|E)",  # Spanish, Portuguese
    "[ìù]E|[àò](?!V)|(?<![aeo])[èê](?!V)|(?<=V)[ëï]|û(?!V)|œ(?=[ui])",  # Italian, French
    "å|(?<!V)[æø](?!V)|(?<!V)ø(?=y)|(?<=r)ð(?=V)|(?<=V)ð(?=[aiu]r)|(?<!L)þ(?=[óí])",  # the Nordic languages
)
_CENTRAL = (
    "[áâäéíîóôöúüß]",
    "[łż]|(?<![aeouy])[ąę](?!V)|(?<=V)ń(?!V)|[śź](?!V)|(?<=[śź])ć",  # Polish
    "[šžľť]|(?<=C)[ěů](?!V)|(?<=C)ý(?=E|chE|mi?E)|(?<=[bhmrtv])ý|(?<=V)[ňď](?!V)|(?<=C)[ňď](?=[aouá])",  # Czech, Slovak
    "[čćřđ](?=V)|(?<=V)ř|(?<=V)[čć](?=[cknt]|E)|(?<=r)č|(?<!L)[čď]",  # those and Croatian
    "[őű](?!V)|(?<=C)ă(?!V)|(?<=C)ă(?=[ui])|ş(?=V|[ct])|(?<=V)[şţ]E|(?<=L)ţ(?=V)",  # Hungarian, Romanian
)
_TURKISH = ("[âçîöûü]|(?<![aeiou])ı|(?<=V)[ğş]|ş(?=V)",)
_BALTIC = ("[äöüõšž]|(?<![aeou])[āēīūėįąęų](?!V)|(?<=V)[čģķļņ]|[čģķļņ](?=V)",)
_SIGNS = re.compile(
    r"[\s€°–—’“”„«»…×]|(?<![^\W\d_])[£¥§µ©®±]|(?<=\d)[ºª²³¼½¾]|(?<=\b[kc]m)[²³]|(?<=\bm)[²³]|(?<=\b[Nn])º"
)


@cache
def _compiled(spelling: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(re.sub("[VCLE]", lambda place: _PLACES[place[0]], "|".join(spelling)))


def _foreign(text: str) -> int:
    return sum(not character.isascii() for character in text)


def _has_usual_case(word: str) -> bool:
    """No accented capital follows a small letter, and no accented small letter stands among capitals."""
    if any(first.islower() and second.isupper() and not second.isascii() for first, second in pairwise(word)):
        return False
    among_capitals = word[:2].isupper() and word[-1].isupper()
    return not (among_capitals and any(c.islower() and not c.isascii() and c != "ß" for c in word))


def _in_latin(spelling: tuple[str, ...], word: str) -> int:
    small = word.replace("İ", "i").lower()
    has_plain_letter = _foreign(word) < len(word) or small in ("à", "è", "é", "å", "ö", "ø")
    if not (has_plain_letter and _has_usual_case(word) and re.search(_VOWEL, small)):
        return _foreign(word)
    return _foreign(_compiled(spelling).sub("", small))


def _in_script(whole_word: str, word: str) -> int:
    """For alphabets whose words have no Latin letter."""
    return 0 if _has_usual_case(word) and re.fullmatch(whole_word, word.lower()) else _foreign(word)


def _in_ranges(page: str, common: tuple[tuple[int, int], ...], word: str) -> int:
    """For Chinese, Japanese and Korean, whose code pages keep the characters in everyday use together."""
    if re.search("[a-z]{2}", word):
        return _foreign(word)
    codes = (int.from_bytes(character.encode(page, "replace")) for character in word if not character.isascii())
    return sum(not any(low <= code <= high for low, high in common) for code in codes)


_GB2312 = tuple((row << 8 | 0xA1, row << 8 | 0xFE) for row in range(0xB0, 0xD8))
_HANGUL = tuple((row << 8 | 0xA1, row << 8 | 0xFE) for row in range(0xB0, 0xC9))
_MISFITS: dict[str, Callable[[str], int]] = {
    "cp1252": partial(_in_latin, _WESTERN),
    "cp1250": partial(_in_latin, _CENTRAL),
    "cp1254": partial(_in_latin, _TURKISH),
    "gb18030": partial(_in_ranges, "gb18030", _GB2312),
    "cp950": partial(_in_ranges, "cp950", ((0xA440, 0xC67E),)),
    "cp932": partial(_in_ranges, "cp932", ((0x8152, 0x815B), (0x829F, 0x8396), (0x889F, 0x9872))),
    "cp949": partial(_in_ranges, "cp949", _HANGUL),
    "cp1251": partial(_in_script, "(?![ъыь])(?:[а-я]{1,3}|(?=.*[аеёиоуыэюяієїъ])[а-яёіїєґўјљњћђџ]{2,})"),
    "cp1253": partial(_in_script, "(?=.*[αεηιουωάέήίόύώ])(?![^αεηιουωάέήίόύώ]{4})[ά-ήία-ρσ-ώΐ]+ς?"),
    "cp1255": partial(_in_script, "[א-יכלמנ-עפצ-ת]+[ךםןףץ]?"),
    "cp1256": partial(_in_script, "[ء-بت-وي-ْپچژگک]+[ةى]?"),
    "cp1257": partial(_in_latin, _BALTIC),
    "mac_roman": partial(_in_latin, _WESTERN),
    "cp850": partial(_in_latin, _WESTERN),
}
_OLD = ("mac_roman", "cp850")
"""Rarely used today, so any other code page that fits as well is preferred."""


def sample(data: bytes) -> list[bytes]:
    """The first different stretches that are not ASCII, each with the letters around it."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 40, 0) if first else 0
    # No code page here uses a byte below "0", or one of ":;<=>?", as part of a longer character.
    stretches = re.findall(rb"[^\0-/:-?]+", data[start : start + _CHUNK])
    whole = stretches[:-1] if len(data) > start + _CHUNK and len(stretches) > 1 else stretches
    return [stretch[:200] for stretch in dict.fromkeys(whole) if not stretch.isascii()][:_SAMPLE_WORDS]


def decodes(data: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK], final=start + _CHUNK >= len(data))
    except UnicodeError:
        return False
    return True


def _misfit_share(page: str, text: str) -> float:
    text_without_signs = _SIGNS.sub(" ", text)
    words = re.findall(r"[^\W\d_]+", text_without_signs)
    signs = [c for c in re.sub(r"[^\W\d_]+", "", text_without_signs) if not c.isascii()]
    # Only the code pages of East Asia have these wide forms of commas, brackets and digits.
    odd_signs = sum(
        unicodedata.east_asian_width(sign) not in "FW" or ord(sign) in range(0x3100, 0xFF00) for sign in signs
    )
    return (odd_signs + sum(_MISFITS[page](word) for word in words if not word.isascii())) / max(_foreign(text), 1)


def candidates(data: bytes) -> tuple[list[str], bool]:
    """The code pages that give different readings, the likeliest first, and whether the first is clearly right."""
    words = sample(data)
    joined = b" ".join(words)
    readings: dict[str, list[str]] = {}
    for page in _MISFITS:
        if decodes(data, page):
            readings.setdefault(joined.decode(page, "ignore"), []).append(page)
    share = {}
    for text, pages in readings.items():
        by_page = {page: _misfit_share(page, text) for page in pages}
        share[min(by_page, key=by_page.__getitem__)] = min(by_page.values())
    ranked = sorted(share, key=share.__getitem__)
    tied = [page for page in ranked if share[page] == share[ranked[0]]]
    tied = [page for page in tied if page not in _OLD] or tied
    if tied == ["cp1252", "cp1257"]:
        # Latvian ā, ī and ū stand just where French has â, î and û, and Western files are far more common.
        tied = ["cp1252"]
    if "cp949" in tied and _foreign("".join(set(joined.decode("cp949", "ignore")))) >= _ENOUGH_HANGUL:
        tied = ["cp949"]
    ranked = list(dict.fromkeys(tied + ranked))
    if len(tied) > 1 and len(words) >= _ENOUGH_WORDS:
        from charset_normalizer import from_bytes

        if match := from_bytes(joined, cp_isolation=tied).best():
            return list(dict.fromkeys([match.encoding, *ranked])), True
    return ranked, len(tied) == 1 and share[ranked[0]] <= _MOST_MISFITS


def is_utf8(data: bytes) -> bool:
    """Whether it is valid UTF-8 with no word of mixed alphabets, which GBK or Big5 can give by chance."""
    if not decodes(data, "utf-8"):
        return False
    if len(data) > _SHORT:
        return True
    text = b" ".join(sample(data)).decode(errors="ignore")
    if max(text, default="") > "\u07ff" or not any(map(_mixes_alphabets, text.split())):
        return True
    return not any(
        decodes(data, page) and not _misfit_share(page, text.encode().decode(page)) for page in ("gb18030", "cp950")
    )


def _mixes_alphabets(word: str) -> bool:
    letters = [c for c in word if not c.isascii() and unicodedata.category(c)[0] in "LC"]
    return unicodedata.category(word[0])[0] == "M" or len({unicodedata.name(c, "?").split()[0] for c in letters}) > 1

"""Match names as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

_NO_PLAIN_FORM = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "ı": "i", "œ": "oe"})
# Finding a near name is slow, and nobody reads more hints than this.
_MOST_HINTS = 200


def tidy(text: str) -> str:
    """Without stray spaces, line breaks or invisible characters."""
    text = " ".join(text.split())
    if not text.isprintable():
        text = " ".join("".join(filter(str.isprintable, text)).split())
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def words(text: str) -> str:
    """Lower-case words, without accents or punctuation."""
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_NO_PLAIN_FORM))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", text))


def spellings(listed: str) -> list[str]:
    return [spelling.strip() for spelling in listed.split(",") if spelling.strip()]


class Names:
    """Finds a name in any letter case. Accents and punctuation count only where they must."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {tidy(name).casefold(): name for name in names}
        self._loose: dict[str, list[str]] = {}
        for name in self._exact.values():
            self._loose.setdefault(words(name), []).append(name)
        self._loose.pop("", None)
        self._near: dict[str, list[str]] = {}

    def find(self, text: str) -> str | None:
        if (name := self._exact.get(tidy(text).casefold())) is not None:
            return name
        alike = self._loose.get(words(text), [])
        return alike[0] if len(alike) == 1 else None

    def near(self, text: str, cutoff: float = 0.6) -> list[str]:
        """Up to three names that `text` might have meant, the likeliest first."""
        if text not in self._near and len(self._near) < _MOST_HINTS:
            keys = difflib.get_close_matches(words(text[:60]), self._loose, 3, cutoff)
            self._near[text] = [self._loose[key][0] for key in keys]
        return self._near.get(text, [])

    def hint(self, text: str) -> str:
        """A sentence that offers the nearest name, or else some of the names."""
        if near := self.near(text):
            return f"Did you mean {near[0]}?"
        some = [name for name, _ in zip(self._exact.values(), range(13), strict=False)]
        if not some:
            return "There are none."
        return f"Choose from {', '.join(some[:12])}{' and others' * (len(some) > 12)}."

"""The text of a number in a workbook: its digits, with the scale and unit that its format shows.

Formats are written as in ECMA-376 part 1, 18.8.31, for xlsx and xls; `ods_styles.py` translates.
A format's rounding is ignored: 2.5 is read as 2.5 even where the sheet shows 3.
"""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from mcrpc_ref.formats.tables.table import Stored, stored
from mcrpc_ref.formats.units import unit_in, unit_named

BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
"""The numbers of the date formats that xlsx and xls files use without defining them."""

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) *(-?\d*\.?\d+(?:[eE][+-]?\d+)?) *\]")
_COMPARISONS = {"<": "lt", "<=": "le", "=": "eq", "<>": "ne", ">=": "ge", ">": "gt"}
_DEFAULT_CONDITIONS = {2: ["[>=0]", ""], 3: ["[>0]", "[<0]", ""]}
"""For a format of two or three sections, the conditions of those that state none."""


class Section(NamedTuple):
    """One part of a format. It shows a number divided by `scale`, and then its `unit`."""

    condition: re.Match[str] | None = None
    scale: int = 1
    unit: str = ""
    is_date: bool = False

    def text(self, number: float) -> Stored:
        """The number to 15 significant digits, as in a spreadsheet. Whole numbers stay exact.

        >>> Section().text(100 * 1.1), section_for('0,"G"', 2500).text(2500)
        ('110', '2.5 G')
        """
        if self.scale > 1:
            number /= self.scale
        is_whole = isinstance(number, int) or (number.is_integer() and abs(number) <= 2**53)
        digits = stored(number if is_whole else float(f"{number:.15g}"))
        return Stored(f"{digits} {self.unit}") if self.unit and number else digits


def section_for(code: str, number: float) -> Section:
    """The section of the format `code` that shows `number`."""
    for section in _sections(code[:255]):
        test = section.condition
        if not test or getattr(operator, _COMPARISONS[test[1]])(number, float(test[2])):
            return section
    return Section()


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    parts = [tokens for tokens in parts[:3] if "@" not in tokens]  # the others are for text
    sections = list(map(_section, parts, _DEFAULT_CONDITIONS.get(len(parts), [""])))
    units = {section.unit.lower() for section in sections}
    is_abbreviation = "k" in units and units <= {"", "k", "m"}  # thousands and millions, not rates
    return [] if is_abbreviation else sections


def _section(tokens: list[str], default_condition: str) -> Section:
    pattern, words, suffix = "", "", ""
    for token in tokens:
        pattern += token if len(token) == 1 else " "
        if token.lower() == "general" or token in "#?0123456789":
            suffix = ""
        elif token.startswith("[$"):  # a currency symbol, and then perhaps a locale
            words, suffix = (text + token[2:-1].partition("-")[0] for text in (words, suffix))
        elif token[0] not in "[_*.,":
            words, suffix = (text + token.strip('"\\') for text in (words, suffix))
    condition = next(filter(None, map(_CONDITION.fullmatch, [*tokens, default_condition])), None)
    commas = "".join(re.findall(r"(?<=[#?0.]),++(?![#?0])", pattern))
    suffix = suffix.strip()
    is_rate = unit_named(re.sub(r"^[xX*\xd7] ?[0-9]+ ?", "", suffix))  # also 4 x 10G
    unit = suffix if is_rate else str(unit_in(words) or "")
    is_elapsed_time = any(re.fullmatch(r"\[[hms]+\]", token.lower()) for token in tokens)
    is_date = is_elapsed_time or bool(set("dmyhs") & set(pattern.lower()))
    is_scaled = unit or not any(map(str.isalpha, suffix))  # "3 thousand" is still 3000
    return Section(condition, 1000 ** len(commas) if is_scaled else 1, unit, is_date)

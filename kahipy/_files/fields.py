"""Node names as fields of the files that we write."""

import re

# What a spreadsheet would evaluate. Apostrophes before it count too, which makes the escape reversible.
FORMULA = re.compile(r"'*(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])")
NEEDS_CSV_QUOTES = re.compile(r'[",;\t\r\n]|^[\s#%/]|\s$|^$')


def as_field(name: object) -> str:
    """For a file with tabs: the name itself, in CSV's quotes if it would not survive being read back."""
    text = str(name)
    if (
        text
        and text == text.strip()
        and text[0] != '"'
        and not ("\t" in text or "\n" in text or "\r" in text)
    ):
        return text
    return _in_quotes(text)


def as_csv_field(name: object) -> str:
    """An apostrophe keeps a name that starts like a formula as text in a spreadsheet."""
    text = f"'{name}" if is_like_formula(name) else str(name)
    return _in_quotes(text) if NEEDS_CSV_QUOTES.search(text) else text


def is_like_formula(name: object) -> bool:
    """A negative integer id is a number, and stays one."""
    return not isinstance(name, int) and bool(FORMULA.match(str(name)))


def without_apostrophe(field: str) -> str:
    """Undo what `as_csv_field` does to a formula."""
    return field[1:] if field.startswith("'") and FORMULA.match(field) else field


def _in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'

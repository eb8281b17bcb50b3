"""Numbers and users' text as a terminal should show them."""

import unicodedata


def amount(value: float) -> str:
    """With thousands separators, and without the noise in a float's last digits."""
    return (
        f"{value:,.0f}" if value == int(value) else f"{float(f'{value:.12g}'):,}".removesuffix(".0")
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """Escape what could move the cursor, recolour the screen or reverse the line."""
    if text.isprintable():
        return text
    return "".join(
        repr(letter)[1:-1] if unicodedata.category(letter)[0] == "C" else letter for letter in text
    )

"""The exceptions that bad input raises."""


class InputError(ValueError):
    """Input that is malformed or past a stated limit. The message names the place and the cause."""

    def at(self, place: str) -> "InputError":
        """The same error, with `place` put before its message."""
        return InputError(f"{place}: {self}")


class FalseClaim(InputError):
    """A routing or a plan that is well formed but not allowed: it breaks a pin, or it clashes."""


def quoted(value: object, width: int = 60) -> str:
    """A user's value as it may appear in a message: escaped, and cut short when long."""
    if isinstance(value, int) and value.bit_length() > 4 * width:
        return f"a number of over {width} digits"
    text = repr(value[: width + 1] if isinstance(value, str) else value)
    return text if len(text) <= width else text[: width - 3] + "..."


def printable(text: object) -> str:
    """`text` on one line, with control and direction characters spelt out as escapes."""
    return "".join(
        char if char.isprintable() else char.encode("unicode_escape").decode() for char in str(text)
    )

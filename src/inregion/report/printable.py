"""Text from outside, made safe to show."""


def printable(text: str) -> str:
    """Control characters, direction marks and undecodable bytes become escapes such as \\x1b."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)

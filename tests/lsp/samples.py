"""Plain slips, and shorthand for reading what the server says of them."""

from lsp.stdio_client import Json, StdioClient, span

FORM = "The parcel came form the north."
THEN = "It is faster then before."
BOTH = f"{FORM} {THEN}"
ARTICLE = "We need an new plan."
URI = "untitled:notes"


def fixes(diagnostics: list[Json]) -> list[str]:
    return [diagnostic["data"]["replacements"][0] for diagnostic in diagnostics]


def checked(client: StdioClient, text: str, uri: str = URI, language: str = "") -> list[str]:
    client.open(uri, text, language)
    return fixes(client.diagnostics(uri))


def actions_at(client: StdioClient, uri: str, text: str, word: str) -> list[Json]:
    at = text.index(word)
    params = {"textDocument": {"uri": uri}, "range": span(text, at, at), "context": {"diagnostics": []}}
    return client.request("textDocument/codeAction", params)["result"]


def dismissal(client: StdioClient, uri: str, text: str, word: str, command: str, scope: str) -> Json:
    commands = [action["command"] for action in actions_at(client, uri, text, word) if "command" in action]
    return next(
        c for c in commands if (c["command"], c["arguments"][0].get("scope")) == (f"eigenword.{command}", scope)
    )


def book(paragraphs: int = 330) -> str:
    """Long enough to be checked in parts, with one slip at each end."""
    middle = (
        f"We walked to the station on day {day}, and took the early train to the coast." for day in range(paragraphs)
    )
    return "\n\n".join([FORM, *middle, THEN])

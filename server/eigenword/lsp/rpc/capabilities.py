"""What the server needs to know of the client. Structuring all that it declares is slow, and fails at one oddity."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Capabilities:
    versioned_edits: bool = False
    configuration: bool = False
    progress: bool = False
    action_literals: bool = False
    message_requests: bool = False
    fixes_as_commands: bool = False
    shows_related_information: bool = False
    installs_deep: bool = False

    @classmethod
    def read(cls, declared: object) -> "Capabilities":
        ours = dig(declared, "experimental", "eigenword")
        return cls(
            versioned_edits=bool(dig(declared, "workspace", "workspaceEdit", "documentChanges")),
            configuration=bool(dig(declared, "workspace", "configuration")),
            progress=bool(dig(declared, "window", "workDoneProgress")),
            action_literals=isinstance(dig(declared, "textDocument", "codeAction", "codeActionLiteralSupport"), dict),
            message_requests=isinstance(dig(declared, "window", "showMessage"), dict),
            fixes_as_commands=bool(dig(ours, "fixesAsCommands")),
            shows_related_information=bool(dig(ours, "showsRelatedInformation")),
            installs_deep=bool(dig(ours, "installsDeep")),
        )


def dig(value: object, *keys: str) -> object:
    """What nested JSON objects hold under these keys, or None."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value

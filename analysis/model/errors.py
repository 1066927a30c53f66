"""The one kind of exception whose message is meant for users."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Question:
    """Something a file leaves open, settled by ``--set key=value`` or in the Data tab."""

    key: str
    prompt: str
    choices: tuple[str, ...] = ()


class UserError(Exception):
    """Bad input. The message names the cause and the remedy, and is shown as it stands."""

    def __init__(self, message: str, question: Question | None = None) -> None:
        super().__init__(message)
        self.question = question


class EditConflict(UserError):
    """Someone else changed the same record first."""

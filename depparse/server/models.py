"""The models that a server has loaded. A request chooses among their names, and opens nothing."""

from dataclasses import dataclass

from depparse.errors import InputError
from depparse.language.names import language_code
from depparse.pipeline.model import Model


@dataclass(frozen=True)
class Models:
    """Loaded models by name. The first is the default."""

    by_name: dict[str, Model]

    def choose(self, wanted: str | None) -> tuple[str, Model]:
        """The name and model that a request means.

        As in UDPipe, the first words of a name, up to a hyphen, stand for it, and a language's
        name or code for its first model.
        """
        if wanted in self.by_name:
            return wanted, self.by_name[wanted]
        for name, model in self.by_name.items():
            if not wanted or name.startswith(f"{wanted}-"):
                return name, model
        for name, model in self.by_name.items() if (code := language_code(wanted or "")) else ():
            if language_code(model.info.get("language") or name.partition("-")[0]) == code:
                return name, model
        raise InputError(
            f"no model {wanted!r:.60} is loaded; choose from {', '.join(self.by_name)}"
        )

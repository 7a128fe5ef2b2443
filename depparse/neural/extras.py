"""Says how to install the heavy packages that only some models need."""

from importlib import import_module

from depparse.errors import MissingExtraError

_PACKAGES = {"neural": ["torch"], "encoder": ["torch", "transformers"]}


def require_extra(extra: str, purpose: str) -> None:
    packages = _PACKAGES[extra]
    try:
        for package in packages:
            import_module(package)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the `{extra}` extra: run `pip install {' '.join(packages)}`, or in "
            f"a checkout of depparse `pip install '.[{extra}]'`"
        ) from error

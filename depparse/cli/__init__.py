"""The `depparse` command: a thin module for each subcommand."""

from depparse.cli.application import Application

main = Application(
    "depparse",
    package=__name__,
    subcommands=[
        "download",
        "train",
        "parse",
        "triples",
        "search",
        "convert",
        "serve",
        "evaluate",
        "compare",
        "oracle",
        "features",
        "models",
        "info",
    ],
    help="Train dependency parsers, parse text with them, and score the results.",
)

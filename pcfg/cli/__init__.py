"""The `pcfg` command: a thin module for each subcommand."""

from depparse.cli.application import Application

main = Application(
    "pcfg",
    package=__name__,
    subcommands=["train", "parse", "evaluate", "versus"],
    help="Learn probabilistic grammars, parse with them, and score the trees.",
)

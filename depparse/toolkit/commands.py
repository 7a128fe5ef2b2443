"""The frame of a command: options, jobs and tables."""

from depparse.cli import options
from depparse.cli.application import Application
from depparse.cli.running import Job, streaming
from depparse.drawing.tables import json_document, table

__all__ = ["Application", "Job", "json_document", "options", "streaming", "table"]

import ipaddress
import os
import socket
from pathlib import Path

import click

import depparse
from depparse.progress import logger
from depparse.server.models import Models


@click.command("serve")
@click.option(
    "-m",
    "--model",
    "models",
    metavar="[NAME=]MODEL",
    multiple=True,
    default=["en"],
    show_default=True,
    help="A bundled model's name, or a model file. Repeat it for more; the first is the default.",
)
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8001,
    show_default=True,
    help="0: any free one.",
)
@click.option(
    "--max-bytes",
    type=click.IntRange(1),
    default=4 << 20,
    show_default=True,
    help="A larger request gets status 413.",
)
@click.option(
    "--max-waiting",
    type=click.IntRange(0),
    default=64,
    show_default=True,
    help="While so many requests wait, another gets status 503.",
)
@click.option("--jobs", type=click.IntRange(1), default=1, help="Processes to parse in.")
def command(
    models: tuple[str, ...], host: str, port: int, max_bytes: int, max_waiting: int, jobs: int
) -> None:
    """Parse over HTTP: UDPipe's REST protocol, JSON, and a page to type in. There is no log-in.

    \b
    Example:
      depparse serve -m en -m en-accurate --port 8001
    """
    try:
        from depparse.server.app import serve
    except ModuleNotFoundError as error:
        raise click.ClickException(
            "serve needs Starlette and uvicorn: run `pip install starlette uvicorn`, or in a "
            "checkout of depparse `pip install '.[serve]'`"
        ) from error
    paths = dict(map(_name_and_path, models))
    if len(paths) < len(models):
        raise click.UsageError("two models have the same name; give one another with NAME=MODEL")
    loaded = Models({name: depparse.load(path) for name, path in paths.items()})
    with _listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        if not ipaddress.ip_address(address).is_loopback:
            logger.warning("Warning: there is no log-in, so all who can reach %s can use it", host)
        shown = f"[{address}]" if ":" in address else address
        logger.info("Serving %s at http://%s:%d/ (Ctrl-C stops it)", ", ".join(paths), shown, port)
        serve(loaded, listener, max_bytes, max_waiting, jobs)


def _name_and_path(model: str) -> tuple[str, str]:
    name, _, path = model.partition("=")
    if name and path and not os.path.exists(model):
        return name, path
    return Path(model).name.removesuffix(".model"), model


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        raise click.ClickException(f"cannot listen on {host}, port {port}: {error}") from error
    # Connections inherit this. Without it, each answer on a kept connection waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener

import os
from contextlib import contextmanager
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import depparse
import depparse.cli
import pcfg.cli
from tests.helpers import SAMPLE

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpora():
    if "DEPPARSE_CORPORA" not in os.environ:
        pytest.skip("needs real treebanks: set DEPPARSE_CORPORA (see corpora/README.md)")
    return Path(os.environ["DEPPARSE_CORPORA"]).resolve()


@pytest.fixture
def sample():
    return list(depparse.read(SAMPLE))


@pytest.fixture(scope="session")
def parser_model(tmp_path_factory):
    path = tmp_path_factory.mktemp("models") / "parser.model"
    depparse.train(depparse.read(SAMPLE), only="parser").save(path)
    return path


@pytest.fixture(scope="session")
def en():
    return depparse.load()


@pytest.fixture
def file(tmp_path):
    def write(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def interrupted_after(monkeypatch):
    """Gives a context in which a network's training meets Ctrl-C after so many epochs."""

    @contextmanager
    def context(epochs):
        from depparse.neural.training.loop import _Run

        def interrupted(run, epoch, real=_Run.train_epoch):
            if epoch == epochs:
                raise KeyboardInterrupt
            real(run, epoch)

        with monkeypatch.context() as patch:
            patch.setattr(_Run, "train_epoch", interrupted)
            yield

    return context


def runner(main):
    def run(*arguments, stdin=None, code=0):
        result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    return run


@pytest.fixture
def pcfg_cli():
    return runner(pcfg.cli.main)


@pytest.fixture
def cli():
    return runner(depparse.cli.main)

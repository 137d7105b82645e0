import pytest
from jinja2 import FileSystemBytecodeCache

from tests.sample import either
from tests.server.dispatch.desk import Desk


@pytest.fixture(scope="session")
def compiled_templates(tmp_path_factory):
    return FileSystemBytecodeCache(str(tmp_path_factory.mktemp("templates")))


@pytest.fixture
def app(app, compiled_templates):
    """Compiling the templates afresh would take most of each test's time."""
    app.jinja_env.bytecode_cache = compiled_templates
    return app


def _signed_in(app):
    desk = Desk(app)
    desk.sign_in()
    return desk


@pytest.fixture
def desk(app):
    return _signed_in(app)


@pytest.fixture
def colleague(app):
    return _signed_in(app)


@pytest.fixture
def north(api):
    """The paper's two-stop example, whose value with a load of 130 is 0.825397."""
    api.add_route("north", {"a": either(80, 120), "b": either(40, 60)})

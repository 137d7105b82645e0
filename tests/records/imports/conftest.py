import pytest

from records.imports import import_sheet


@pytest.fixture
def take(bank):
    def take(kind, file, options=None, **more):
        data = file.encode() if isinstance(file, str) else file
        return import_sheet(bank, kind, data, options, **more)

    return take


@pytest.fixture
def stored(bank):
    def read(function, *arguments):
        with bank.read() as db:
            return function(db, *arguments)

    return read


@pytest.fixture
def three(take):
    """Ash, Elm and Oak, with the ids 1, 2 and 3, each usually asking for 100."""
    return take(
        "agencies",
        "ID,Agency,Usual,Low,High,Address\n1,Ash Pantry,100,50,150,5 Ash Road\n"
        "2,Elm Shelter,100,50,150,\n3,Oak Kitchen,100,50,150,",
    )

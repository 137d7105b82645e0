"""Imports and their undoing, once Elm has been merged into Ash."""

from itertools import permutations

import pytest
from sqlalchemy import select

from records.errors import InvalidError
from records.imports import undo_import
from records.learning import history
from records.mending.merge import merge
from records.network import agencies, merged
from records.storage import schema

pytestmark = pytest.mark.usefixtures("three")
ASH, ELM, OAK = "1", "2", "3"


@pytest.fixture
def visit(take):
    def visit(*rows):
        lines = (f"{agency},2025-11-03,{amount}" for agency, amount in rows)
        return take("history", "\n".join(["Agency,Date,Requested", *lines]))

    return visit


@pytest.fixture
def asked(stored):
    return lambda key=ASH: sum(r.amount for r in stored(history.of_agency, key).get("food", []))


@pytest.mark.parametrize(("elms", "both"), [(50, 90), (40, 40)])
@pytest.mark.parametrize("first", [ASH, ELM])
def test_an_undo_takes_only_its_own_part_of_a_sum(bank, visit, asked, stored, elms, both, first):
    done = {ASH: visit((ASH, 40)), ELM: visit((ELM, elms))}
    merge(bank, ELM, ASH)
    assert asked() == both
    undo_import(bank, done.pop(first).id)
    rest = elms if first == ASH else 40
    assert asked() == rest
    assert stored(agencies.get, ASH).believed["food"].stated_mean == pytest.approx(
        (2.8 * 100 + rest) / 3.8, abs=0.5
    )
    undo_import(bank, done.popitem()[1].id)
    assert stored(history.of_agency, ASH) == {}


@pytest.mark.parametrize("order", list(permutations(range(4)))[::3])
def test_the_sum_follows_the_imports_that_remain_through_two_merges(bank, visit, asked, order):
    rows = [(ELM, 1), (ELM, 2), (ASH, 10), (OAK, 100)]
    done = [visit(row).id for row in rows]
    merge(bank, ELM, ASH)
    merge(bank, ASH, OAK)
    remaining = dict(enumerate(rows))
    for at in order:
        undo_import(bank, done[at], "keep")
        del remaining[at]
        assert asked(OAK) == sum(dict(remaining.values()).values())
    with bank.read() as db:
        assert db.execute(select(schema.replaced_history)).all() == []


def test_discarding_later_edits_spares_the_other_agencys_part(bank, visit, asked):
    first, _, _ = visit((ASH, 40)), visit((ASH, 45)), visit((ELM, 30))
    merge(bank, ELM, ASH)
    undo_import(bank, first.id, "discard")
    assert asked() == 30


def test_a_sum_that_was_written_over_comes_back_without_what_was_undone(bank, visit, asked):
    ours, _ = visit((ASH, 40)), visit((ELM, 30))
    merge(bank, ELM, ASH)
    later = visit((ASH, 75))
    undo_import(bank, ours.id)
    assert asked() == 75
    undo_import(bank, later.id)
    assert asked() == 30


def test_importing_old_history_again_changes_nothing(bank, visit, asked):
    rows = ("Ash Pantry", 40), ("Elm Shelter", 30)
    visit(*rows)
    merge(bank, ELM, ASH)
    assert [visit(*some).unchanged for some in (rows, rows[:1], rows[1:])] == [1, 1, 1]
    assert asked() == 70
    with pytest.raises(InvalidError, match="another amount"):
        visit(*rows, ("Elm Shelter", 35))


def test_the_survivor_gets_only_what_is_new_in_the_other_ones_row(bank, take, stored):
    old = "Agency,Usual,Address\nElm Shelter,80,9 Elm Row"
    take("agencies", old)
    merge(bank, ELM, ASH)
    assert take("agencies", old).unchanged == 1
    take("agencies", old.replace("80", "120"))
    ash, _ = stored(agencies.listing)
    assert (ash.name, ash.address) == ("Ash Pantry", "5 Ash Road")
    assert ash.demand["food"].stated_mean == 120
    take("agencies", "Agency,Usual\nElm Shelter,70\nAsh Pantry,110")
    assert stored(agencies.get, ASH).demand["food"].stated_mean == 110


def test_undoing_its_import_leaves_a_merged_id_leading_to_the_survivor(bank, take, stored):
    done = take("agencies", "Agency,Usual\nThe Ash Pantry,90")
    merge(bank, "the-ash-pantry", ASH)
    assert "was merged" in undo_import(bank, done.id, "discard").kept[0]
    assert stored(merged.survivors) == {"the-ash-pantry": ASH}

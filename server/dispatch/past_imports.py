"""Past imports, and undoing one."""

from flask import Blueprint

from api_spec.imports import UndoQuery
from policy_tables.plurals import counted
from records.imports import journal, undo_import
from records.network.undoing import LaterEditsError
from server.dispatch.form import Form
from server.dispatch.pages import Listing, Reply, done, render
from server.web.context import current_bank
from server.web.problems import status_of

blueprint = Blueprint("past_imports", __name__)


@blueprint.get("/imports")
def index() -> Reply:
    with current_bank().read() as db:
        return render("past_imports", listing=Listing.of(journal.listing(db), str))


@blueprint.post("/import/<import_id>/undo")
def undo(import_id: str) -> Reply:
    form = Form()
    chosen = form.load(UndoQuery(), *filter(form.has, ["later_edits"]))
    try:
        undone = undo_import(current_bank(), import_id, **chosen)
    except LaterEditsError as error:
        form.status = status_of(error)
        with current_bank().read() as db:
            return render("import_undo", form, entry=journal.get(db, import_id), edits=error.edits)
    kept = f" {counted(len(undone.kept), 'record')} stayed." if undone.kept else ""
    return done(f"Undid the import of {undone}.{kept}", ".index")

"""The app names its controls, and never an option of the command line or of the library."""

import ast
import json
import re
from html import escape

import pytest
from streamlit.testing.v1 import AppTest

import netflow
from netflow.cli.flags import with_flags
from netflow.formats import Upload, export, preview
from netflow.model.notices import guesses
from netflow.samples import APP_FOLDER
from netflow.ui.shell.app_wording import plain
from netflow.ui.shell.routes import ROUTES
from netflow.ui.views.importing.draft import Draft
from tests.formats.helpers import book, parse, uploads
from tests.server import ROOT

FLAG = re.compile(r"(?<![\w-])--[a-z]")
OPTION = re.compile(rf"{FLAG.pattern}|\b(columns|tables|decimal|encoding|shares_as_parts|horizon|sources|method)=")
ARCS = [["from", "to", "capacity"], ["a", "b", 5]]
FILES = {
    "unknown table": "p,q,r,s,t\n1,2,3,4,5\n1,2,3,4,6\n",
    "unknown numbers": "from,to,zork\na,b,1\n",
    "no cost": "from,to,capacity,zork\na,b,1,7\n",
    "decimal mark asked": 'from\tto\tcapacity\na\tb\t"1,200"\n',
    "decimal mark guessed": "from;to;capacity\na;b;1,200\n",
    "shares": "from,to,ratio,capacity\ns,a,,9\na,b,2,9\na,c,1,9\n",
    "encoding asked": Upload("a.csv", "from,to,capacity\nDębica,b,1\n".encode("cp1250")),
    "encoding guessed": Upload("a.csv", "from,to,capacity\nMünchen,Köln,1\nDüsseldorf,Straße,2\n".encode("cp1252")),
    "ignored sheet": book(Lanes=ARCS, Other=[["p", "q"], [1, 2]]),
}


@pytest.mark.parametrize("name", FILES)
def test_the_import_page_shows_each_message_without_its_options(name):
    files = tuple(uploads(FILES[name]))
    draft = Draft(files, preview=preview(*files))
    remedied = [said for said in (*draft.preview.faults, *draft.preview.notices) if said.remedies]
    assert remedied
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.session_state["import_draft"] = draft
    app.switch_page(ROUTES["import_files"].file).run()
    shown = "\n".join(html.proto.body for html in app.get("html") if "<style" not in html.proto.body)
    assert not OPTION.search(shown)
    for message in remedied:
        assert escape(message.statement) in shown
        assert FLAG.search(with_flags(message))
        assert not OPTION.search(plain(message))


@pytest.mark.parametrize(
    ("text", "options", "flag", "control"),
    [
        ("from,to,capacity,period\na,b,1,0\n", {}, "--horizon T", "give a horizon"),
        ("from,to,capacity\na,b,1\nb,a,1\n", {}, "--source NODE", "Sources and sinks"),
        (
            "from,to,ratio,capacity\ns,a,,9\na,b,.5,9\na,c,.5,9\n",
            {"method": "network-simplex"},
            "--method auto",
            "the Plan page",
        ),
    ],
)
def test_a_refusal_to_solve_names_a_flag_or_a_control(text, options, flag, control):
    with pytest.raises(netflow.InputError) as raised:
        netflow.solve(parse(text), **options)
    assert flag in with_flags(raised.value)
    assert control in plain(raised.value)
    assert not OPTION.search(plain(raised.value))


def test_a_guess_is_the_same_after_a_refresh():
    (shown,) = guesses(map(plain, parse(FILES["decimal mark guessed"]).notices))
    saved = export(netflow.Network.build([netflow.Arc("a", "b")], notices=(shown,)), "a.json").files[0]
    assert shown.endswith("To change that, choose the decimal mark on the Import page.")
    assert guesses(map(plain, parse(saved).notices)) == (shown,)


def test_a_guess_that_was_saved_with_a_flag_opens_without_it():
    statement = '"1,200" was read as if it has decimals.'
    saved = {
        "format": "netflow",
        "version": 1,
        "arcs": [{"from": "a", "to": "b"}],
        "guesses": [f"{statement} If it is in thousands, give --decimal point."],
    }
    assert guesses(map(plain, parse(json.dumps(saved)).notices)) == (statement,)


def test_no_text_outside_the_command_line_holds_a_flag():
    """Docstrings and regular expressions are never shown, and ``server.py`` speaks to the terminal."""
    found = []
    for path in [*(ROOT / "netflow").rglob("*.py"), *(ROOT / "pages").glob("*.py")]:
        if "cli" in path.relative_to(ROOT).parts or path.name == "server.py":
            continue
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = [str(node.value) for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
        found += [(path.name, text) for text in texts if re.search(r"(?<![\w-])(?<!var\()--[a-z][\w-]*+(?!:)", text)]
    assert found == []

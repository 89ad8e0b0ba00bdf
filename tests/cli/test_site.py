import json
import re
from html import unescape
from pathlib import Path

import pytest

import netflow
from netflow import Arc, Network
from netflow.formats import saving
from netflow.samples import samples
from netflow.ui.site import networks
from tests.browser.steps import HOSTILE_NAMES
from tests.command import run

CAPACITIES = "from,to,capacity\ns,a,4\na,t,3\ns,t,2\n"
COSTS = "from,to,capacity,cost\ns,a,4,1\na,t,3,1\ns,t,5,4\n"
NODES = "node,supply\ns,5\nt,-5\n"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def given(files):
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)
    return list(map(Path, files))


def site(files):
    return run("site", *given(files), "--output", "out")


def contents():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def test_each_method_that_fits_gets_a_lesson():
    assert site({"pipes.csv": CAPACITIES, "week_arcs.csv": COSTS, "week_nodes.csv": NODES}).status == 0
    pages = set(contents())
    assert {"dinic-pipes.html", "compaction-pipes.html", "network-simplex-week.html", "bit-scaling-week.html"} <= pages
    assert not {"network-simplex-pipes.html", "gub-week.html", "bins-week.html", "over-time-week.html"} & pages


def test_only_a_cost_matrix_gets_the_tableau_and_only_an_assignment_the_hungarian_method():
    files = [*samples()["mills_to_markets"].files, *samples()["crews_to_jobs"].files, *given({"a.csv": COSTS})]
    outcome = run("site", *files, "-o", "out")
    assert {name for name in contents() if name.startswith(("tableau-vogel", "hungarian"))} == {
        "tableau-vogel-mills-to-markets.html",
        "tableau-vogel-crews-to-jobs.html",
        "hungarian-crews-to-jobs.html",
    }
    assert "no lesson" not in outcome.err


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"a.csv": COSTS, "b.csv": COSTS}, {"a": 1, "b": 1}),
        ({"a_nodes.csv": NODES, "b_arcs.csv": COSTS, "a_arcs.csv": COSTS}, {"a": 2, "b": 1}),
        ({"a.csv": COSTS, "a nodes.csv": NODES, "b.csv": COSTS}, {"a": 2, "b": 1}),
        ({"towns.csv": NODES, "roads.csv": COSTS}, {"roads": 2}),
        ({"x/arcs.csv": COSTS, "y/arcs.csv": COSTS, "x/nodes.csv": NODES}, {"x": 2, "y": 1}),
        ({"x/week.csv": COSTS, "y/week.csv": CAPACITIES}, {"week (x)": 1, "week (y)": 1}),
        ({"week.csv": COSTS, "week.txt": CAPACITIES}, {"week": 1, "week (2)": 1}),
    ],
)
def test_files_are_sorted_into_networks_with_titles_of_their_own(files, expected):
    assert {group.network.title: len(group.paths) for group in networks.read(given(files))} == expected


def test_the_tables_of_several_commodities_find_each_other():
    wanted = [samples()[name].files for name in ("one_bridge", "six_cases")]
    assert [set(group.paths) for group in networks.read([*wanted[0], *wanted[1]])] == list(map(set, wanted))


def test_a_table_that_could_belong_to_two_networks_is_refused():
    outcome = site({"a.csv": COSTS, "b.csv": COSTS, "towns.csv": NODES})
    assert (outcome.status, Path("out").exists()) == (2, False)
    assert "towns.csv" in outcome.err
    assert "name them alike" in outcome.err


def test_hostile_names_stay_text_and_make_safe_file_names():
    title = "../../</title></script><script>alert(1)</script>"
    arcs = [Arc(HOSTILE_NAMES[0], "</script><!--", 3)]
    for name, own in (("a.json", title), ("b.json", "流"), ("c.json", "网")):
        netflow.write(Network.build(arcs, title=own), name)
    assert run("site", "a.json", "b.json", "c.json", "-o", "out").status == 0
    pages = {name: text.decode() for name, text in contents().items() if name.endswith(".html")}
    assert {"dinic-network.html", "dinic-network-2.html", "dinic-title-script-script-alert-1-script.html"} <= set(pages)
    assert not [name for name, text in pages.items() if re.search("<script>alert|<img|</script><!--", text)]
    assert title in unescape(pages["index.html"])


def test_a_guess_is_shown_without_the_lecturers_folder():
    assert site({"private/a.csv": "from,to,capacity\ns,a,-1\na,t,4\n"}).status == 0
    page = contents()["dinic-a.html"].decode()
    assert "-1 was read as no bound" in page
    assert "private" not in page


def test_a_network_too_large_to_step_through_is_left_out():
    large = "from,to,capacity\n" + "".join(f"n{node},n{node + 1},1\n" for node in range(400))
    alone = site({"large.csv": large})
    assert (alone.status, Path("out").exists()) == (2, False)
    outcome = site({"large.csv": large, "small.csv": CAPACITIES})
    assert "large is left out. Stepping takes up to 300 nodes" in outcome.err
    assert "dinic-small.html" in contents()


def test_a_folder_of_someone_elses_is_refused():
    given({"out/index.html": "mine"})
    outcome = site({"a.csv": CAPACITIES})
    assert (outcome.status, contents()) == (2, {"index.html": b"mine"})
    assert "did not make it" in outcome.err


def test_a_second_run_replaces_its_own_pages_and_keeps_all_else():
    site({"a.csv": CAPACITIES})
    given({"out/notes.html": "mine", "out/dinic-a.html": "changed", "secret.css": "outside"})
    listing = json.loads(contents()[".netflow-site.json"])
    listing["files"]["../secret.css"] = listing["files"]["index.html"]
    given({"out/.netflow-site.json": json.dumps(listing), "secret.css": contents()["index.html"].decode()})
    outcome = site({"b.csv": CAPACITIES})
    now = contents()
    assert {name for name in now if name.endswith("-a.html")} == {"dinic-a.html"}
    assert (now["notes.html"], now["dinic-a.html"], Path("secret.css").exists()) == (b"mine", b"changed", True)
    assert b"dinic-b.html" in now["index.html"]
    assert "It was kept" in outcome.err


def test_a_file_of_someone_elses_with_a_pages_name_is_not_overwritten():
    site({"a.csv": CAPACITIES})
    given({"out/dinic-b.html": "mine"})
    before = contents()
    assert (site({"b.csv": CAPACITIES}).status, contents()) == (2, before)


def test_a_failure_leaves_the_old_site_whole(monkeypatch):
    site({"a.csv": CAPACITIES})
    before, write = contents(), saving._write_draft

    def with_a_full_disk(draft, target, data):
        if target.name == "index.html":
            raise OSError(28, "No space left on device")
        write(draft, target, data)

    assert (site({"b.csv": "from,to,capacity\ns,t,lots\n"}).status, contents()) == (2, before)
    monkeypatch.setattr(saving, "_write_draft", with_a_full_disk)
    assert (site({"b.csv": CAPACITIES}).status, contents()) == (2, before)
    assert (run("site", "b.csv", "-o", "new").status, Path("new").exists()) == (2, False)

from threading import Event

import pytest

from netflow.model.errors import TimeLimitError
from netflow.ui.shell import searching
from netflow.ui.shell.searching import Search


def waiting_for(go, starts):
    def work(watch):
        starts.append(watch)
        go.wait()
        watch.tick("Searching")
        return "the plan"

    return work


def test_a_search_stopped_before_any_plan_does_not_blame_the_time_limit():
    search = Search(waiting_for(go := Event(), []), 600)
    search.stop()
    go.set()
    with pytest.raises(TimeLimitError, match="stopped before it had found a plan"):
        search.outcome.result()


def test_a_search_that_nobody_watches_is_given_up_and_starts_again_when_they_return(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(searching, "_UNWATCHED_SECONDS", -1)
        search = Search(waiting_for(go := Event(), starts := []), 600)
        go.set()
        assert search.outcome.exception() is not None
    search.ends_soon()
    assert (search.outcome.result(), len(starts)) == ("the plan", 2)

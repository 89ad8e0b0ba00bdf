import subprocess
import sys

import pytest

from netflow.cli.flags import as_flags
from netflow.cli.quoting import command_line

FOR_BOTH = ["cost=Unit cost", "cost=Driver's pay", "ratio=Share %", "cost=a&b (c)", r"data\lanes.csv=arcs", "cost=€/t"]
FOR_WINDOWS = {"cost=$ a": '"cost=$ a"', 'to=6" pipe': '"to=6"" pipe"', "a\\": '"a\\\\"', "x=%OS%": '"x="^%"OS"^%'}


def test_advice_is_in_double_quotes():
    assert as_flags({"columns": {"cost": "Unit cost", "to": "End"}}) == 'give --column "cost=Unit cost" --column to=End'


def test_ordinary_words_are_quoted_alike_on_every_platform():
    assert command_line(FOR_BOTH, "win32") == command_line(FOR_BOTH, "linux")


@pytest.mark.parametrize(("word", "quoted"), FOR_WINDOWS.items())
def test_other_words_follow_the_rules_of_windows_there(word, quoted):
    assert command_line([word], "win32") == quoted


def test_this_platforms_shell_gives_the_words_back():
    words = [*FOR_BOTH, *FOR_WINDOWS]
    line = command_line([sys.executable, "-c", "import sys; print(ascii(sys.argv[1:]))", *words])
    assert subprocess.run(line, shell=True, capture_output=True, text=True).stdout.strip() == ascii(words)

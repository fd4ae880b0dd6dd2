import subprocess
import sys
from pathlib import Path

import pytest

from moveout.methods.depth_model.settings import ModelSource
from moveout_app.cli.calls import call, shell_line


def test_flags_are_written_by_their_kind():
    made = call(
        "x", on=True, off=False, unset=None, zero=0, at=(0.1 + 0.2, 2), skip=["a", "b"],
        source=ModelSource.PICKS, first_offset=-5.0,
    )  # fmt: skip
    assert made.text(Path("-p.moveout")).replace("\\", "/").replace("'", "") == (
        "moveout x ./-p.moveout --on --zero 0 --at 0.3,2 --skip a --skip b --source picks "
        "--first-offset=-5 -o ./-p-x.npz"
    )


@pytest.mark.skipif(sys.platform == "win32", reason="It needs a POSIX shell.")
def test_a_shell_hands_on_each_word_as_it_was():
    words = ["it's", "$HOME `x`", "a;b & c", "*", "小"]
    line = shell_line(["printf", "%s\\n", *words])
    assert subprocess.check_output(["sh", "-c", line], text=True).splitlines() == words


def test_powershell_gets_literal_strings():
    words = ["moveout", "--at", "1,2", r"C:\data\a.sgy", "it's $x", "it\u2019s"]
    expected = "moveout --at '1,2' C:\\data\\a.sgy 'it''s $x' 'it\u2019\u2019s'"
    assert shell_line(words, "nt") == expected

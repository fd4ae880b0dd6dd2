import os
import subprocess
import sys

from moveout.files.disk import write_text

WRITER = """
import sys
from moveout.files import replacing
with replacing(sys.argv[1]) as scratch:
    scratch.write_text("half")
    print(flush=True)
    input()
"""


def test_a_scratch_file_is_cleared_only_once_its_writer_is_dead(tmp_path):
    command = [sys.executable, "-c", WRITER, tmp_path / "slow.txt"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        (scratch,) = tmp_path.iterdir()
        os.utime(scratch, (0, 0))
        write_text(tmp_path / "a.txt", "a")
        assert scratch.exists()
        writer.kill()
        writer.wait()
    del writer  # On Windows, its handle keeps the process's number in use.
    write_text(tmp_path / "a.txt", "a")
    assert [path.name for path in tmp_path.iterdir()] == ["a.txt"]


def test_scratch_files_of_unknown_writers_go_when_old_and_a_users_files_never(tmp_path):
    old = [".0123456789ab.part", ".moveout-00000000-1-0123456789ab.part"]
    fresh = [".ba9876543210.part", ".moveout-00000000-999999999-ba9876543210.part"]
    own = ["line.part", ".notes.part", "0123456789ab.part"]
    for name in old + fresh + own:
        (tmp_path / name).touch()
    for name in old + own:
        os.utime(tmp_path / name, (0, 0))
    write_text(tmp_path / "a.txt", "a")
    assert {path.name for path in tmp_path.iterdir()} == {"a.txt", *fresh, *own}

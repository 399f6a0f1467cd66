"""What macOS and Windows do differently: spawned processes, narrow consoles, and shells that expand nothing."""

SPAWNING = """
import multiprocessing, control, exactpos as ep
from exactpos.api import isolation
isolation.CONTEXT = multiprocessing.get_context("spawn")
print(ep.check(control.ss([[-1]], [[1]], [[1]], 0), timeout=100).verdict)
"""


def test_a_time_out_in_a_script_without_a_main_guard(shell, tmp_path):
    (tmp_path / "script.py").write_text(SPAWNING)
    assert shell("python script.py").out == "stable\n"


def test_a_console_without_mathematical_signs(shell):
    shown = shell('PYTHONIOENCODING=ascii exactpos check "[1 1; 1 1]" --time discrete --method all --steps').out
    assert ">=" in shown and "Delta" in shown and "\\u" not in shown and "\\x" not in shown


def test_patterns_are_expanded(command, tmp_path):
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text("0.5")
    assert [line[:5] for line in command("check", "*.csv", "--time", "discrete").out.splitlines()] == ["a.csv", "b.csv"]

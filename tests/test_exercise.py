"""The exercise checker, on questions small enough to work in the head."""

import subprocess
import sys

import numpy as np
import pytest

from lifelab.workbook import exercise


@exercise(hint="Count.", slips={"Those failed.": lambda: 1 / 3, "That is a count.": 2})
def fraction() -> float:
    r"""Two of three: $\frac23$."""
    alive = 2  # of three
    return alive / 3


@exercise()
def pair():
    return 1.0, 20.0


@exercise(choices="abc", slips={"Too early.": "a"})
def choice():
    return "b"


@exercise(inputs=[(2.0, 2.0), (np.array([1.0, 3.0]), 3.0)], slips={"You multiplied.": lambda x, n: x * n})
def power(x: float, n: float) -> float:
    """Repeated multiplication."""
    return x**n


@exercise(inputs=[3, 4], probe=lambda kind, side: kind().area(side))
def square():
    class Square:
        def area(self, side: float) -> float:
            return side**2

    return Square


def shape(area):
    return type("Shape", (), {"area": staticmethod(area)})


def in_place(x, n):
    x **= n
    return x


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        (fraction, 0.667),
        (pair, np.array([1, 20])),
        (choice, " (B) "),
        (power, in_place),
        (power, np.power),
        (square, shape(lambda side: side * side)),
    ],
)
def test_right_answers_pass(question, answer):
    verdict = question.check(answer)
    assert verdict and verdict.correct is True


@pytest.mark.parametrize(
    ("question", "answer", "words"),
    [
        (fraction, ..., "Not answered"),
        (pair, (1, ...), "Not answered"),
        (choice, ..., "Not answered"),
        (power, lambda x, n: None, "Not answered"),
        (power, lambda x, n: x * ..., "Not answered"),
        (square, shape(lambda side: ...), "Not answered"),
        (fraction, 0.3333, "Those failed."),
        (fraction, 2, "That is a count."),
        (fraction, 66.7, "percentage"),
        (fraction, 0.7, "rounded"),
        (fraction, 0.68, "not the answer"),
        (fraction, np.nan, "nan"),
        (fraction, "0.667", "a single number"),
        (fraction, len, "a single number"),
        (pair, 1, "2 numbers"),
        (pair, (20, 1), "order"),
        (pair, (1, 7), "number 2"),
        (choice, "a", "Too early."),
        (choice, "c", "Think again"),
        (choice, 2, "one of"),
        (power, 4.0, "function itself"),
        (power, lambda x, n: x * n, "You multiplied."),
        (power, lambda x, n: x + n, "should give `[1, 27]`"),
        (power, lambda x, n: 1 / 0, "ZeroDivisionError"),
        (square, shape(lambda side: 2 * side), "should give `9`"),
    ],
)
def test_other_answers_get_a_useful_sentence(question, answer, words):
    verdict = question.check(answer)
    assert not verdict and words in repr(verdict)


def test_a_students_text_cannot_leave_its_code_span():
    assert "`'' <img src=x> $a$'`" in fraction.check("` <img src=x> $a$")._repr_markdown_()


def test_hint_and_solution():
    assert repr(fraction.hint()) == "**Hint.** Count."
    assert fraction.solution()._repr_markdown_() == (
        "**Solution.** Two of three: $\\frac23$.\n\n```python\nalive = 2  # of three\nanswer = alive / 3\n```\n\n"
        "The answer is **0.6667**."
    )
    assert "```python\ndef power(x, n):\n    return x**n\n```" in repr(power.solution())
    assert "class Square:\n    def area(self, side):\n" in repr(square.solution())
    assert "**(b)**" in repr(choice.solution())


def test_a_solution_runs_once_and_only_when_it_is_needed():
    runs = []
    question = exercise()(lambda: runs.append(1) or 5)
    question.check(...)
    assert runs == []
    assert question.check(5) and not question.check(9) and runs == [1]


def test_importing_exercises_loads_no_plotting():
    code = "import sys, lifelab.workbook; assert not {'matplotlib', 'ipywidgets'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0

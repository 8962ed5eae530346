"""Writes reference/notices.md from the catalogue of notices. Run it with `make docs`."""

import re
from pathlib import Path
from string import Formatter

from portcall.reports.wording.marks import Plural
from portcall.reports.wording.notices import subjects
from portcall.reports.wording.nouns import NOUNS

PAGE = Path(__file__).parent / "reference/notices.md"
OPENING = """# Notices

A *notice* is one thing that portcall has to tell you: a note, a doubt, or the cause of a refusal. This page lists every
code. `make docs` writes it from the catalogue.

| Field | Contents |
|---|---|
| `code` | What kind of notice it is. Codes are stable, so a program should test the code and not the text. |
| `severity` | `note` is routine, `doubt` could change a decision, and `blocking` leaves no answer to rely on. |
| `text` | Its place, what it says and what to do, as the command line words them |
| `values` | The figures and names that the text states. A value can be another notice, such as `did-you-mean`. |
| `remedy` | The option or scenario key that would deal with it, as a `name` and any `choices` to try |
| `places` | Where it applies, the widest first. Each has a `file`, `line`, `column`, `key`, `setting` or `subject`. |

Every answer of `--json` has the list `notices`, and beside it `warnings`, which holds only their texts. JSON leaves
out an empty `remedy` or `places`. In [Python](python.md#notices), results have `.notices` and `.warnings`, and an
`InputError` has its cause as `.notice`.

In the tables, a word in *italics* stands for the value of that name, and *remedy* for the option or key."""
SPELLING = "Give a known name. The notice suggests the nearest, or lists the choices."


def in_markdown(marked):
    """Of a sentence with two forms, the plural."""
    parts = []
    for words, field, form, _ in Formatter().parse(marked.many if isinstance(marked, Plural) else marked):
        parts.append(re.sub(r"([|*<])", r"\\\1", words))
        if field:
            parts.append(NOUNS[form[1:]].many.format(count=f"*{field}*") if form.startswith("#") else f"*{field}*")
    return " ".join("".join(parts).replace("**", "* *").split())


def row(code, message):
    advice = SPELLING if message.advice in ("{hint}", "{suggestion}") else in_markdown(message.advice)
    advice = f"{advice} {message.manual}".strip()
    return f"| `{code}` | {in_markdown(message.text)} | {advice} |"


def reference():
    tables = {subject.__doc__.removesuffix("."): subject.MESSAGES for subject in subjects() if subject.MESSAGES}
    parts = [OPENING]
    for heading, messages in sorted(tables.items(), key=lambda table: table[0] != "Any command"):
        rows = [row(code, message) for code, message in sorted(messages.items())]
        parts += [f"## {heading}", "\n".join(["| Code | What it says | What to do |", "|---|---|---|", *rows])]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8")

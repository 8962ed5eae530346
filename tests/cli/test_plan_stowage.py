from pathlib import Path

import pytest

SHIP = ("--stacks", 2, "--tiers", 2)
FORMS = {
    "list": "POL;POD;Boxes\nRio;Suape;1\nSantos;Rio;2\nsantos;Suape;1\nRio;Suape;1\nTotal;;5\n",
    "matrix": "Bookings\n\nfrom/to,Santos,Rio,Suape,Total loaded\nSantos,-,2,1,3\nRio,,,2,2\nSuape,,,,0\n",
    "short matrix": ",Rio,Suape\nSantos,2,1\nRio,0,2\n",
    "azevedo": "3\r\n2\r\n2\r\n0  2  1\r\n0  0  2\r\n0  0  0 \r\n",
    "parreno": "N: 3\nR: 2\nC: 2\nseed: 1\n0\t2\t1\t\n0\t0\t2\t\n0\t0\t0\t\n",
}


def plan(portcall, text, *options):
    Path("cargo.csv").write_text(text, encoding="utf-8")
    return portcall("plan", "stowage", "cargo.csv", *options)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_plan(portcall, form):
    found = plan(portcall, FORMS[form], *SHIP, "--policy", "rule-3", "--json").json
    assert (found["rehandles"], found["moves"], found["optimal"]) == (0, 10, True)
    assert found["legs"] == [[[3, 2], [2]], [[3, 3], [3]]]
    assert [call["moves"] for call in found["calls"]] == [3, 4, 3]


def test_boxes_aboard_and_the_bay_plan(portcall, open_page):
    Path("aboard.csv").write_text("stack,tier,destination\n1,1,=A\n1,2,<b>x</b>\n")
    text = "origin,destination,boxes\n=A,<b>x</b>,2\n"
    done = plan(portcall, text, *SHIP, "--aboard", "aboard.csv", "--out", "out", "--json")
    assert (done.json["rehandles"], done.json["optimal"]) == (1, True)
    assert "'=A" in Path("out/cargo-plan.csv").read_text("utf-8")
    page = open_page("out/cargo-plan.html", 375)
    assert (page.locator(".holds svg").count(), page.locator(".lifted").count(), page.locator("main b").count()) == (
        2,
        1,
        0,
    )


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("origin,destination,boxes\nA,B,1\nB,C,5\n", SHIP, "The leg from 'B' to 'C' carries 5"),
        ("origin,destination,boxes\nA,B,-1\n", SHIP, "line 2, column 'boxes'"),
        ("origin,destination,boxes\nA,B,1.5\n", SHIP, "not a whole count"),
        ("origin,destination,boxes\nA,B,1\nA,C,1\n", SHIP, "--route"),
        ("origin,destination,boxes\nA,B,1\nB,A,1\n", SHIP, "--circular"),
        ("origin,destination,boxes\nRio,Santso,1\n", (*SHIP, "--route", "Rio,Santos"), "Did you mean 'Santos'"),
        ("origin,destination,boxes\nA,B,1\n", (), "--stacks"),
        (",Santos,B,C\nSantso,0,1,1\nB,0,0,1\n", SHIP, "'Santso' is not along the top"),
        (",A,B,C\nA,0,1,1\nB,0,1\n", SHIP, "line 3: The row has 2 values under 3 ports"),
        (",A,B,C\nA,0,1,1\nB,0,0,-2\n", SHIP, "line 3, column 'C'"),
        ("3\n2\n2\n0 1 1\n0 0\n0 0 0\n", (), "line 5: It has 2 numbers"),
        ("3\n2\n2\n0 1 -1\n0 0 0\n0 0 0\n", (), "line 4: '-1'"),
    ],
)
def test_bad_input(portcall, text, options, message):
    done = plan(portcall, text, *options)
    assert done.code == 2
    assert message in done.err

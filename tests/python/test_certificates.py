"""A certificate exists only once it is accepted, and each failure has its exception."""

import copy
import pickle
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
import truthbound as tb

GOOD = "examples/nisan-ronen.json"


def too_strong():
    return Path(GOOD).read_bytes().replace(b'"1.75"', b'"1.74"')


def test_a_path_and_its_bytes_give_the_command_lines_claim(cli):
    claim = cli.json("check", GOOD)["files"][0]["claim"]
    for source in [GOOD, Path(GOOD), Path(GOOD).read_bytes(), Path(GOOD).read_text().encode("utf-16")]:
        proof = tb.check(source)
        assert (proof.tasks, proof.side, proof.bound) == (claim["tasks"], claim["side"], Fraction(claim["bound"]))
        assert type(proof.bound) is Fraction and str(proof) == "R_any <= 1.75"
        assert bytes(proof) == Path(GOOD).read_bytes()
    assert (tb.check(GOOD).path, tb.check(bytes(proof)).path) == (Path(GOOD), None)
    assert len({tb.check(GOOD), proof, tb.check("examples/lu-yu.json")}) == 2


def test_a_wrong_proof_is_rejected_as_the_command_line_rejects_it(cli):
    Path("wrong.json").write_bytes(too_strong())
    expected = cli.json("check", "wrong.json", status=1)["files"][0]["rejection"]
    with pytest.raises(tb.Rejected, match=r"wrong\.json") as caught:
        tb.check("wrong.json")
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert (error.condition, error.place) == ("PhiAtMostBound", expected["place"])
        assert (error.claimed, error.derived) == ("1.74", Fraction(expected["derived"]))


def test_other_failures_have_exceptions_of_their_own():
    for contents in [b"", b"{}", b"[" * 1000, b"\xff\xfe\xfd", Path(GOOD).read_bytes() + b"x"]:
        with pytest.raises(tb.Malformed):
            tb.check(contents)
    with pytest.raises(tb.PastLimit, match="max_work raises this"):
        tb.check(GOOD, max_work=1)
    Path("huge.json").write_bytes(Path(GOOD).read_bytes() + b" " * 2**25)
    with pytest.raises(tb.PastLimit, match="bytes in a file"):
        tb.check("huge.json")
    with pytest.raises(FileNotFoundError):
        tb.check("missing.json")
    with pytest.raises(FileNotFoundError):
        tb.check(GOOD).save("missing/proof.json")
    with pytest.raises(IsADirectoryError):
        tb.check("examples")
    with pytest.raises(ValueError, match="source is no path"):
        tb.check(Path(GOOD).read_text())
    with pytest.raises(TypeError, match="source must be a path or bytes"):
        tb.check(3)


def test_nothing_else_makes_or_changes_a_certificate():
    proof = tb.check(GOOD)
    for forge in [tb.Certificate, lambda: object.__new__(tb.Certificate), lambda: type("Mine", (tb.Certificate,), {})]:
        with pytest.raises(TypeError):
            forge()
    with pytest.raises(AttributeError):
        proof.bound = Fraction(1)


def test_unpickling_checks_again():
    proof = tb.check(GOOD)
    for holder in [proof, tb.Mechanism(proof)]:
        pickled = pickle.dumps(holder)
        assert repr(pickle.loads(pickled)) == repr(copy.deepcopy(holder)) == repr(holder)
        with pytest.raises(tb.Rejected):
            pickle.loads(pickled.replace(b'"1.75"', b'"1.74"'))
    assert pickle.loads(pickle.dumps(proof)).path == Path(GOOD)


def test_certify_gives_the_command_lines_certificate_and_instance(cli):
    expected = cli.json("certify", "examples/lu-yu.toml", "--out", "cli.json")["worst_instance"]
    for source in ["examples/lu-yu.toml", Path("examples/lu-yu.toml").read_text().encode("utf-16")]:
        certified = tb.certify(source)
        assert bytes(certified.certificate) == Path("cli.json").read_bytes()
        assert certified.worst == tuple(tuple(map(Fraction, task)) for task in expected["times"])
        assert certified.ratio == Fraction(expected["ratio"]) == tb.Mechanism("cli.json").ratio(certified.worst)
    with pytest.raises(tb.Malformed, match="line 1, column 8"):
        tb.certify(b"kind = 'other'")


@pytest.mark.parametrize("format", ["coq", "toml", "latex", "vipr", "lp", "mps", "float-lp", "float-mps"])
def test_export_writes_the_command_lines_text(cli, repository, format):
    path = GOOD if format in ("toml", "latex") else repository / "certificates/paper/table2/n2-lower.json"
    expected = cli.text("export", path, "--format", format, "--out", "-")
    assert (
        tb.export(tb.check(path), format) == tb.export(path, format, out="out") == Path("out").read_text() == expected
    )


def test_export_takes_a_class_and_refuses_what_does_not_fit(cli):
    expected = cli.text("export", GOOD, "--format", "coq", "--class", "truthful", "--out", "-")
    assert tb.export(GOOD, "coq", class_="truthful") == expected
    for format, keywords, why in [
        ("lp", {}, "only dual-multipliers"),
        ("pdf", {}, "format must be one of"),
        ("toml", {"class_": "truthful"}, "class_"),
        ("toml", {"out": GOOD}, "would replace the certificate"),
    ]:
        with pytest.raises(ValueError, match=why):
            tb.export(GOOD, format, **keywords)


def test_a_certificate_shows_the_command_lines_picture(cli):
    picture = tb.check(GOOD)._repr_svg_()
    assert picture == cli.text("plot", GOOD, "--out", "-")
    assert ElementTree.fromstring(picture).tag.endswith("svg")


def test_a_table_has_the_command_lines_rows_and_formats(cli, repository):
    folder = repository / "certificates/paper"
    table = tb.table(folder, "examples")
    assert table.json() == cli.json("table", folder, "examples")
    for format in ["markdown", "latex", "csv"]:
        assert table.render(format) == cli.text("table", folder, "examples", "--format", format)
    assert [row.subject for row in table.rows] == ["R_2", "R_3", "R_4", "R_any", "U_2", "U_any"]
    last = table.rows[-1]
    assert (last.lower.subject, last.published_lower) == ("R_any", Fraction(3, 2))
    assert last.gap == last.upper.bound - last.lower.bound
    assert tb.table(last.lower, bytes(last.upper)).rows[-1].gap == last.gap

    Path("examples/wrong.json").write_bytes(too_strong())
    with pytest.raises(tb.Rejected, match=r"wrong\.json"):
        tb.table("examples")

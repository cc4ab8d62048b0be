import zipfile

import pytest

from harness import error_of, json_of, text_of

openpyxl = pytest.importorskip("openpyxl")


@pytest.fixture
def workbook(tmp_path):
    def save(*rows, hidden=None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        if hidden:
            sheet = book.create_sheet("Old")
            sheet.sheet_state, sheet["A1"] = "hidden", hidden
        book.save(path := tmp_path / "game.xlsx")
        return path

    return save


def open_document(path, rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces} xmlns:calcext="urn:calc"><office:body>'
            f'<office:spreadsheet><table:table table:name="S">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def block(rows, columns, cell='office:value-type="float" office:value="1">'):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" {cell}</table:table-cell></table:table-row>'
    )


def test_the_choice_of_a_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.title, book.active["A1"] = "About", "Made in class"
    sheet = book.create_sheet("Week 1")
    for row in [[], [None, None, "L", "R"], [None, "U", 0.1 + 0.2, "-1/2"], [None, "D", -2, 4]]:
        sheet.append(row)
    book.save(path := tmp_path / "games.xlsx")
    assert json_of("solve", path, "--exact")["value"] == "1/34"
    assert "skipped About" in text_of("solve", path)
    assert json_of("solve", path, "--range C4:D4")["value"] == -2
    book.create_sheet("Week 2").append([7])
    book.save(path)
    assert "Week 1, Week 2: choose one with --sheet" in error_of("solve", path)
    assert json_of("solve", path, "--sheet 'week 2'")["value"] == 7


def test_a_hidden_sheet_is_read_only_when_named(workbook):
    path = workbook([5], hidden=7)
    assert [json_of("solve", path, flags)["value"] for flags in ("", "--sheet old")] == [5, 7]


@pytest.mark.parametrize("flags", ["", "--decimal comma"])
def test_typed_numbers_are_never_respelled(workbook, flags):
    assert json_of("solve", workbook([1.234, "2,5"]), flags)["value"] == 1.234
    assert json_of("solve", workbook([9.5, "2,500"]), "--decimal comma")["value"] == 2.5


@pytest.mark.parametrize(("cell", "said"), [("#DIV/0!", "#DIV/0!"), ("=A1+9", "formula has no")])
def test_errors_and_formulas_without_a_value_are_named(workbook, cell, said):
    for rows, place in [
        ([[3, -1], [cell, cell]], "row 2, column 1"),
        ([[3, cell], [2, cell]], "row 1, column 2"),
    ]:
        error = error_of("solve", workbook(*rows))
        assert place in error
        assert said in error
    assert json_of("solve", workbook([3, cell]), "--range A1:A1")["value"] == 3


def test_an_error_in_an_open_document(tmp_path):
    error = (
        'table:formula="of:=1/0" office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#DIV/0!</text:p>'
    )
    path = open_document(tmp_path / "game.ods", block(2, 2) + block(1, 1, error))
    assert "row 3, column 1: '#DIV/0!'" in error_of("solve", path)


def test_small_files_that_unpack_hugely_are_refused(tmp_path):
    assert json_of("solve", open_document(tmp_path / "a.ods", block(2, 3)))["shape"] == [2, 3]
    assert "too large" in error_of("solve", open_document(tmp_path / "b.ods", block(9000, 10_000)))

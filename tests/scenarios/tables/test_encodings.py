"""Code pages are told apart from the few words that a table holds."""

import pytest

from portcall.scenarios.tables.formats.sheets import read_sheets


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp949", "선박명,입항일시,접안일시,출항일시"),
        ("cp949", "선명,ETA,선석,ETD"),
        ("cp932", "船名,入港日時,着岸日時,離岸日時"),
        ("cp932", "船名,バース,ETA,ETD"),
        ("euc_jp", "船名,入港日時,着岸日時,バース"),
        ("gb18030", "船名,抵港时间,靠泊时间,离泊时间"),
        ("cp950", "船名,進港時間,靠泊時間,離港時間"),
        ("cp1252", "Embarcação,Atracação,Início da operação,Desatracação"),
        ("cp1252", "Größe,Länge,Ankunft,Départ"),
        ("cp1251", "Название судна,Время прибытия,Время швартовки,Время отхода"),
        ("utf-16", "선박명,入港日時,Länge,ETD"),
    ],
)
def test_a_header_comes_out_as_written(tmp_path, encoding, header):
    path = tmp_path / "calls.csv"
    path.write_text(header + "\nAmber Finch,2024-03-14 11:00,2024-03-14 13:00,2024-03-15 05:30" * 5, encoding)
    assert next(next(read_sheets(path)).rows) == (1, header.split(","))

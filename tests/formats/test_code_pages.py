import pytest

from netflow.cli.flags import with_flags
from netflow.formats import Choices, Upload, preview
from tests.formats.helpers import noticed, parse

NAMES = {
    "cp1250": "Łódź Gdańsk Wrocław Dębica Elbląg Zamość Plzeň Třebíč Děčín Přerov Frýdek Dvůr Győr Bacău",
    "cp1254": "İstanbul Eskişehir Şanlıurfa Muğla Aydın Elazığ Çorum Ağrı Uşak",
    "gbk": "北京 上海 广州 太原 武汉 成都 仓库A 石家庄",
    "big5": "台北 高雄 台中 新竹 桃園 倉庫",
    "cp1252": "Genève Logroño København Næstved São Forlì Cantù Århus Cœur",
    "cp1251": "Москва Пермь Київ склад",
    "cp949": "서울 부산 인천 대구 광주 창고 공장",
}


def table(names, encoding):
    return Upload("a.csv", ("from,to\n" + "".join(f"{name},b\n" for name in names)).encode(encoding))


def tails(network):
    return [arc.tail for arc in network.arcs]


@pytest.mark.parametrize("encoding", NAMES)
def test_a_few_names_show_their_code_page(encoding):
    network = parse(table(names := NAMES[encoding].split(), encoding))
    assert tails(network) == names
    assert noticed(network, "not UTF-8")


@pytest.mark.parametrize("encoding", NAMES)
def test_one_name_is_read_rightly_or_asked_about(encoding):
    for name in NAMES[encoding].split():
        seen = preview(file := table([name], encoding))
        if seen.network is None:
            (answer,) = (answer for answer in seen.questions[0].remedies if name in answer.label)
            seen = preview(file, choices=Choices(**answer.options))
        assert tails(seen.network) == [name]


def test_a_name_with_two_good_readings_is_refused_with_both():
    (fault,) = preview(table(["Dębica"], "cp1250")).faults
    assert "--encoding cp1250 (cp1250: Dębica)" in with_flags(fault)
    assert "--encoding cp1252 (cp1252: Dêbica)" in with_flags(fault)


@pytest.mark.parametrize("name", ["Zürich", "Genève", "Logroño", "Liège", "Málaga", "€", "£5", "m³"])
def test_ordinary_western_text_needs_no_question(name):
    assert tails(parse(table([name], "cp1252"))) == [name]


@pytest.mark.parametrize("name", ["Δp", "µg", "Łódź", "Москва", "太原", "Øα"])
def test_utf8_stays_utf8(name):
    network = parse(table([name], "utf-8"))
    assert (tails(network), noticed(network, "UTF-8")) == ([name], False)

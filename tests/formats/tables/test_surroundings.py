"""What stands round the traffic in a sheet: subtotals, other figures, units and ring orders."""

import pytest

from mcrpc_ref import InputError


def traffic(instance):
    node = instance.ring.node
    return {f"{node(d.source)}{node(d.target)}": d.weight for d in instance.demands}


SQUARE = {"AB": 4, "AC": 7, "AD": 2, "BC": 5, "BD": 9, "CD": 3}


def test_a_matrix_with_a_subtotal_after_each_region(read):
    text = (
        ",A,B,Nord,C,D,Sud,Tous\n"
        "A,0,4,4,7,2,9,13\nB,4,0,4,5,9,14,18\nNord,4,4,8,12,11,23,31\n"
        "C,7,5,12,0,3,3,15\nD,2,9,11,3,0,3,14\nSud,9,14,23,3,3,6,29\nTous,13,18,31,15,14,29,60\n"
    )
    assert traffic(read(text)) == SQUARE


def test_totals_that_an_edit_has_left_stale_are_no_node(read):
    text = (
        ",A,B,C,D,Yhteensa\nA,0,4,7,2,13\nB,4,0,5,9,18\nC,7,5,0,3,15\nD,2,9,3,0,99\n"
        "Yhteensa,13,18,15,99,145\n"
    )
    with pytest.raises(InputError, match=r"'Yhteensa'.*--totals"):
        read(text)
    assert traffic(read(text, totals="yes")) == SQUARE


def test_a_column_of_other_figures_is_not_taken_for_a_node(read):
    text = ",A,B,C,D,Population\nA,0,4,7,2,800\nB,4,0,5,9,310\nC,7,5,0,3,95\nD,2,9,3,0,140\n"
    with pytest.raises(InputError, match="'Population' has a column but no row"):
        read(text)
    assert traffic(read(text, order="A,B,C,D,Population"))["APopulation"] == 800


def test_a_last_row_that_adds_up_under_two_words_is_a_total(read):
    text = "from,to,weight\nA,B,4\nA,C,7\nA,D,2\nB,C,5\nB,D,9\nC,D,3\nOverall,all sites,30\n"
    assert traffic(read(text, order="listed")) == SQUARE


@pytest.mark.parametrize(
    "top", ["from,to,traffic\n,,Mbit/s\n", "Forecast (Mbit/s)\nfrom,to,traffic\n"]
)
def test_the_unit_may_be_under_the_heading_or_in_the_title(read, top):
    assert traffic(read(top + "1,2,2500\n2,3,1000\n", rate="1G")) == {"12": 3, "23": 1}


def test_a_length_each_way_round_is_not_a_weight(read):
    rows = "1,2,5,40,300\n2,3,6,70,270\n"
    instance = read("from,to,traffic,clockwise (km),anticlockwise (km)\n" + rows)
    assert [(d.weight, d.minus_weight) for d in instance.demands] == [(5, None), (6, None)]
    with pytest.raises(InputError, match="may or may not be the weight one way round"):
        read("from,to,traffic,clockwise,anticlockwise\n" + rows)


def test_ways_round_are_pins_only_under_a_heading_that_says_so(read, notes):
    rows = "1,2,5,cw\n2,3,6,\n"
    assert read("from,to,traffic,Fixed route\n" + rows).pins == {0: "+"}
    assert read("from,to,traffic,Today\n" + rows).pins == {}
    assert any("add pin=Today to --columns" in note for note in notes)


def test_a_quantity_does_not_multiply_a_total(read):
    text = "from,to,qty,total bandwidth\n1,2,4,40\n2,3,2,200\n"
    with pytest.raises(InputError, match="--columns"):
        read(text)
    assert traffic(read(text, columns="from,to,total bandwidth")) == {"12": 40, "23": 200}


@pytest.mark.parametrize(
    ("columns", "cause"), [("a,1", "one column twice"), ("1,9", "no column 9")]
)
def test_columns_that_cannot_be_meant(read, columns, cause):
    with pytest.raises(InputError, match=cause):
        read("a,b,c\n1,2,5\n2,3,6\n", columns=columns)


def test_a_demand_typed_into_one_cell_is_no_remark(read):
    text = "from;to;weight\nA;B;4\nB;C;5\n"
    assert traffic(read(text + "checked on Friday\n", order="listed")) == {"AB": 4, "BC": 5}
    with pytest.raises(InputError, match="line 4"):
        read(text + "A, C, 7\n", order="listed")


@pytest.mark.parametrize(
    "order",
    [
        "site,position\nC,2\nB,4\nA,1\nD,3\n",
        "1,A\n2,C\n3,D\n4,B\n",
        "site,next\nA,C\nB,A\nC,D\nD,B\n",
        "site,next\nA,C\nC,D\nD,B\nB,\n",
        "sep=,\nA,C,D,B\n",
    ],
)
def test_the_ring_order_beside_positions_or_neighbours(read, save, order):
    instance = read("from,to\nA,B\nC,D\n", order=save(order, "order"))
    assert instance.ring.names == ("A", "C", "D", "B")


def test_numbers_of_unknown_meaning_beside_the_ring_order_are_refused(read, save):
    with pytest.raises(InputError, match="headed position"):
        read("from,to\nA,B\nC,D\n", order=save("site,x\nC,2\nB,4\nA,1\nD,3\n", "order"))

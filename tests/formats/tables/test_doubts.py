"""Tables that have a plausible wrong reading are refused, and the advice leads to the right one."""

import pytest

from mcrpc_ref import InputError


def weights(instance):
    return [demand.weight for demand in instance.demands]


@pytest.mark.parametrize("numbers", [(1, 2, 3), (103, 101, 102)])
def test_a_column_that_numbers_the_demands_is_not_their_weight(read, numbers):
    text = "Demand,From,To,Wavelengths\n{},1,2,40\n{},2,3,50\n{},1,3,10\n".format(*numbers)
    with pytest.raises(InputError, match="'Demand' seems only to number the rows"):
        read(text)
    assert weights(read(text, columns="From,To,Wavelengths")) == [40, 50, 10]


def test_other_demand_columns_are_weights(read):
    assert weights(read("Demand,From,To,Km\n4,1,2,40\n9,2,3,50\n")) == [4, 9]
    assert weights(read("From,To,Demand\n1,2,1\n2,3,2\n")) == [1, 2]


@pytest.mark.parametrize("corner", ["", "City"])
def test_column_labels_that_match_no_row_are_not_a_title(read, corner):
    text = f"{corner},BOS,CHI,NYC\nBoston,0,7,5\nChicago,7,0,3\nNew York,5,3,0\n"
    with pytest.raises(InputError, match=r"line 1: .* are not the rows' labels"):
        read(text)
    assert weights(read(text, format="matrix")) == [7, 5, 3]


@pytest.mark.parametrize(
    "text",
    ["0,1,2\n0,3,5\n1,2,7\n2,3,1\n0,2,2\n", "5 3\n1 4\n2 5\n1 3\n", "Alku,Loppu\nA,B\nB,C\nC,A\n"],
)
def test_a_first_row_that_may_be_no_demand_is_pointed_out(read, notes, text):
    count = text.count("\n")
    assert len(read("# mine\n" + text, order="listed").demands) == count
    assert any("not a demand, give --skip 2" in note for note in notes)
    assert len(read("# mine\n" + text, order="listed", skip=2).demands) == count - 1


def test_skipped_lines_may_hold_anything_and_keep_their_numbers(read, workbook):
    with pytest.raises(InputError, match="line 4: '-1' is negative"):
        read('x "open\n1;2;3;4\n1,2,5\n2,3,-1\n', skip=2)
    assert weights(read(workbook(Plan=[[9, 8, 7], [], [1, 2, 5]]), skip=2)) == [5]
    assert weights(read("[[9, 8, 7], [1, 2, 5]]", skip=1)) == [5]


def test_a_header_that_was_sorted_in_among_the_demands(read):
    text = "1,2,5\nfrom,to,load\n2,3,4\n"
    with pytest.raises(InputError, match=r"line 1: .* above the header.* --skip 1"):
        read(text)
    assert weights(read(text, skip=1)) == [4]


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        (
            "0,1,2,3\n1,0,5,0\n2,0,0,7\n3,0,0,0\n",
            {"labelled-matrix": [5, 7], "bare-matrix": [1, 2, 3, 1, 5, 2, 7, 3]},
        ),
        (",0,1,2\n0,1,3,5\n1,2,3,7\n", {"list": [5, 7], "matrix": [3, 5, 2, 7]}),
        ("alku,2,3\n1,5,6\n2,4,7\n", {"list": [3, 6, 7], "matrix": [5, 6, 7]}),
    ],
)
def test_each_format_that_is_advised_gives_its_reading(read, text, readings):
    advice = " or ".join(f"--format {format}" for format in readings)
    with pytest.raises(InputError, match=f"say which with {advice}$"):
        read(text)
    for format, expected in readings.items():
        assert weights(read(text, format=format, order="listed")) == expected


def test_a_misspelt_label_is_not_a_further_node(read):
    text = ",Ash,Oak,Yew\nAsh,0,1,2\nOak,3,0,4\nYwe,5,6,0\n"
    with pytest.raises(InputError, match="'Yew' and 'Ywe'; spell them alike"):
        read(text)
    assert read(text, order="Ash,Oak,Yew,Ywe").ends[-1] == (2, 4)

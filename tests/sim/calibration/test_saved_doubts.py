"""A fit's doubts in a scenario file: sentences that a user may edit, with their data beside them."""

import pytest

from portcall.policies.notices import as_given, doubt
from portcall.scenarios.schema.calibration import CalibrationKeys, doubt_keys, notices_of

FIRST, SECOND = doubt("did-you-mean", "log.csv", word="pier", share=1 / 3, none=None), doubt("choices", choices=["a"])


def test_notices_come_back_with_their_values():
    found = notices_of(CalibrationKeys(**doubt_keys([FIRST, SECOND])))
    assert found == [FIRST, SECOND]
    assert (found[0].values, found[0].places) == ({"word": "pier", "share": 0.333333}, FIRST.places)


def test_a_doubt_that_is_typed_or_deleted_is_honoured():
    keys = doubt_keys([FIRST, SECOND]) | {"doubts": ["The tide is left out.", SECOND.text]}
    assert notices_of(CalibrationKeys(**keys)) == [as_given("The tide is left out."), SECOND]


def test_a_file_of_sentences_alone_stays_as_it_is():
    keys = CalibrationKeys(doubts=["It is odd."])
    assert notices_of(keys) == [as_given("It is odd.")]
    assert keys.model_dump(exclude_unset=True) == {"doubts": ["It is odd."]}


@pytest.mark.parametrize("spoilt", [{"code": "unknown"}, {"values": 3}, {"severity": "odd"}, {"places": [1]}])
def test_spoilt_data_leaves_the_sentence(spoilt):
    keys = doubt_keys([FIRST])
    keys["notices"][0] |= spoilt
    assert [str(notice) for notice in notices_of(CalibrationKeys(**keys))] == [FIRST.text]

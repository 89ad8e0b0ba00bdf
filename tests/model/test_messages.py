import copy
import pickle

import pytest

from netflow import InputError
from netflow.model.messages import Kind, Message, Remedy, Severity, worded

ANSWERS = [Remedy("it has decimals", {"decimal": "comma"}), Remedy("it is in thousands", {"decimal": "point"})]
QUESTION = Message("It is unclear.", "a.csv", 2, "cost", kind=Kind.QUESTION, remedies=ANSWERS)


def shouted(options):
    return f"set {' '.join(options).upper()}"


def test_a_question_that_stops_the_reading_offers_every_answer():
    advice = 'Give decimal="comma" (it has decimals) or decimal="point" (it is in thousands).'
    assert QUESTION.message == f"It is unclear. {advice}"
    assert str(QUESTION) == f'a.csv, row 2, column "cost": It is unclear. {advice}'


def test_a_guess_offers_the_answers_that_it_did_not_take():
    guess = QUESTION.replace_parts(severity=Severity.GUESS)
    assert guess.message == 'It is unclear. To change that, give decimal="point" (it is in thousands).'


def test_a_front_end_words_the_remedies_and_leaves_the_users_text_alone():
    message = Message('"give --x" is unknown.', remedies=[Remedy("To read it,", {"encoding": ...})])
    assert worded(message, shouted) == '"give --x" is unknown. To read it, set ENCODING.'


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_copy_keeps_the_text_and_the_data(clone):
    message = worded(QUESTION, shouted)
    for twin in (clone(message), *clone(InputError(message)).faults):
        assert (twin, vars(twin)) == (message, vars(message))

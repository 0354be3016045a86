from operator import itemgetter

from hypothesis import given
from hypothesis import strategies as st

from geostrata.plugin.core.model.key_changes import KeyChanges, holders


def test_swapped_keys_are_followed_and_a_deleted_features_key_is_taken_over():
    changes = KeyChanges({1: ("a",), 2: ("b",), 3: ("c",), 4: ("d",)}, {1: ("b",), 2: ("a",), 5: ("c",)})

    assert changes.moved == {1: ("b",), 2: ("a",)}
    assert changes.taken_over == {1, 2, 3}


def test_nothing_links_to_an_empty_key():
    then = {1: (None,), 2: ("b", None)}

    assert holders(then) == {}
    assert KeyChanges(then, {1: ("a",), 2: ("b", "c")}).moved == {}


STATES = st.lists(
    st.tuples(st.integers(0, 5), st.tuples(st.integers(0, 5))), unique_by=(itemgetter(0), itemgetter(1))
).map(dict)


@given(STATES, STATES)
def test_a_link_that_follows_reaches_its_own_feature_and_one_that_cannot_is_never_silently_astray(then, now):
    changes = KeyChanges(then, now)

    for key, feature in holders(then).items():
        reached = holders(now).get(changes.moved.get(feature, key))
        assert reached == feature if feature in now else (reached is not None) == (feature in changes.taken_over)

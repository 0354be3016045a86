import pytest

from geostrata.plugin.core.model.text import tr, use_translator


@pytest.mark.parametrize(
    ("locale", "wanted"), [("de", ["0 edits", "1 edit", "2 edits"]), ("fr_CH", ["0 edit", "1 edit", "2 edits"])]
)
def test_a_plural_follows_the_language(locale, wanted):
    use_translator(str, locale)
    try:
        assert [tr("{count:# edit|# edits}", count=count) for count in range(3)] == wanted
    finally:
        use_translator(None)


def test_a_users_text_is_never_taken_for_a_template():
    assert tr("{name}: {count:one|#}", name="{count:#|#}", count=3) == "{count:#|#}: 3"

"""The check that `make lint` runs on i18n/, tried on a plugin of one module."""

import pytest

SOURCE = 'tr("Commit to " "{branch}…", branch=name)'
STRING = "Commit to {branch}…"


@pytest.fixture
def catalog(tmp_path):
    for folder in ("plugin", "i18n"):
        (tmp_path / folder).mkdir()
    return tmp_path / "i18n" / "geostrata_fr.ts"


@pytest.fixture
def check(script, tmp_path, catalog):
    def run(translations, *options, source=SOURCE):
        messages = "".join(
            f"<message><source>{string}</source><translation>{translation}</translation></message>"
            for string, translation in translations.items()
        )
        (tmp_path / "plugin" / "sample.py").write_text(source, encoding="utf-8")
        catalog.write_text(f'<TS language="fr"><context>{messages}</context></TS>', encoding="utf-8")
        return script("translations", "--root", tmp_path, *options)

    return run


def test_a_complete_catalog_passes(check):
    assert check({STRING: "Valider sur {branch}…"}).returncode == 0


@pytest.mark.parametrize(
    ("translations", "complaint"),
    [
        ({}, "missing"),
        ({STRING: ""}, "missing"),
        ({STRING: "Valider sur {branche}…"}, "other placeholders"),
        ({STRING: "Valider sur {branch…"}, "other placeholders"),
        ({STRING: "Valider sur {branch}…", "Push": "Pousser"}, "obsolete: 'Push'"),
    ],
)
def test_a_flawed_catalog_fails(check, translations, complaint):
    checked = check(translations)

    assert (checked.returncode, complaint in checked.stderr) == (1, True)


def test_a_string_that_cannot_be_extracted_fails(check):
    assert "sample.py:1: tr takes a plain string" in check({}, source='tr(f"Commit to {name}")').stderr


def test_updating_keeps_adds_and_removes(check, catalog):
    check({STRING: "Valider sur {branch}…", "Push": "Pousser"}, "--update", source=f'{SOURCE}; tr("A & B")')

    written = catalog.read_text(encoding="utf-8")
    assert "<translation>Valider sur {branch}…</translation>" in written
    assert '<source>A &amp; B</source>\n        <translation type="unfinished">' in written
    assert "Pousser" not in written

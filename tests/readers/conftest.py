"""Every offer of every refusal in these tests is pasted, and must then be read without a further refusal."""

from importlib import import_module

import pytest

from inregion import InputError
from inregion.readers import remedies

# Their files are damaged at random, or have columns made up so that no offer is meant to apply.
UNREADABLE = ("test_damage.py", "test_layouts.py")


@pytest.fixture(autouse=True)
def offers_are_pasted(request, monkeypatch):
    module = import_module("inregion.readers.load")
    explained = module._explained

    def pasting(read, source, options):
        try:
            return explained(read, source, options)
        except InputError as refusal:
            for offer, keywords in remedies._offers(str(refusal), options).items():
                try:
                    explained(
                        module._members if "by" in keywords else read,
                        source,
                        remedies._pasted(options, keywords),
                    )
                except InputError as further:
                    pytest.fail(f"{offer} leads to another refusal: {further}")
            raise

    if request.path.name not in UNREADABLE:
        monkeypatch.setattr(module, "_explained", pasting)
